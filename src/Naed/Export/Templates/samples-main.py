def write(cells):
    sys.stdout.buffer.write((",".join(cells) + "\n").encode("utf-8"))
    sys.stdout.buffer.flush()


def main():
    reader = csv.reader(io.TextIOWrapper(sys.stdin.buffer, encoding="utf-8-sig", newline=""))
    header, names = [name.lower() for name in next(reader, [])], [name.lower() for name in CHANNELS]
    named = set(names) <= set(header)
    if "time" not in header or not (named or len(header) == header.index("time") + 1 + len(names)):
        raise ValueError("the header must name time and each channel, as 'naed convert FILE -' prints it")
    columns = [header.index(name) if named else header.index("time") + 1 + c for c, name in enumerate(names)]
    write(["series", "time"] + answer_header())
    name, stream = None, None
    for row in filter(None, reader):
        try:
            if len(row) != len(header):
                raise ValueError("the row has not as many cells as the header")
            own, time = row[header.index("series")] if "series" in header else "0", float(row[header.index("time")])
            name, stream = own, stream if own == name else Stream()
            answer = stream.push(time, [float(row[c]) if row[c].strip() else None for c in columns])
        except ValueError as error:
            raise ValueError("line %d: %s" % (reader.line_num, error)) from None
        write([cell(name), "%.15g" % time] + answer_cells(answer))


if __name__ == "__main__":
    try:
        main()
    except (ValueError, csv.Error) as failure:
        print("error: %s" % failure, file=sys.stderr)
        sys.exit(2)
