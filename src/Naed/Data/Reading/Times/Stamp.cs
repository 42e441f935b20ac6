namespace Naed;

/// <summary>
/// A time as read. Dates keep their nanoseconds apart, since one double cannot hold both a year and a millisecond exactly.
/// </summary>
internal readonly record struct Stamp(StampKind Kind, double Seconds, int Nanoseconds = 0) : IComparable<Stamp>
{
    /// <summary>A number as it stands; a date or clock time as seconds from the first of its series.</summary>
    public double ToTime(Stamp first) =>
        Kind == StampKind.Number ? Seconds : ((Seconds - first.Seconds) * 1e9 + (Nanoseconds - first.Nanoseconds)) / 1e9;

    public int CompareTo(Stamp other) => (Seconds, Nanoseconds).CompareTo((other.Seconds, other.Nanoseconds));
}

/// <summary>Stamps of different kinds cannot be compared.</summary>
internal enum StampKind : byte
{
    Number,
    Duration,
    Clock,
    Date,
    ZonedDate,
}
