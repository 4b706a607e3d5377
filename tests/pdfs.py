import io

from pypdf import PdfReader


def read(pdf):
    return PdfReader(io.BytesIO(pdf))


def page_texts(pdf):
    return [" ".join(page.extract_text().split()) for page in read(pdf).pages]


def text_of(pdf):
    return " ".join(page_texts(pdf))
