def dot(a, b):
    return sum(p * q for p, q in zip(a, b))


def is_gap(value):
    return value is None or isnan(value)


def cell(text):
    """A CSV cell that a spreadsheet will not run as a formula."""
    if text.lstrip(" ")[:1] in tuple("=+-@\t\r") and not text[1:].replace(".", "", 1).isdigit():
        text = "'" + text
    return '"%s"' % text.replace('"', '""') if set(text) & set(',;"\t\r\n') else text
