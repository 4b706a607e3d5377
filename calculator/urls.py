from django.urls import path

from calculator.views import calculator

PLAN = "manuals/<slug:manual>/calculators/<slug:plan>/"

urlpatterns = [
    path(PLAN, calculator.calculator, name="calculator"),
    path(PLAN + "options/", calculator.options, name="options"),
]
