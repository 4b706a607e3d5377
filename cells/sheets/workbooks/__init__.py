"""One reader for each kind of workbook, which keeps the formatting that changes what a cell says.

python-calamine opens all these kinds, but gives values alone. It reads 2 with a raised 1 as 21, a struck-out 1 beside
a 2 as 12, a struck-out row as any other, 7.5% as 0.075, the code 07 as 7, and #N/A as an empty cell, which then takes
its default. Each is a wrong premium that nobody is told of. So .xls goes through xlrd, which gives the formatting,
and the other kinds are read here.
"""
