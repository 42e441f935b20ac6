namespace Naed.Data;

/// <summary>
/// A time as read. Dates keep their nanoseconds apart, since one double cannot hold both a year and a millisecond exactly.
/// </summary>
internal readonly record struct Stamp(StampKind Kind, double Seconds, int Nanoseconds = 0) : IComparable<Stamp>
{
    /// <summary>A number as it stands; a date or clock time as seconds from the first of its series.</summary>
    public double ToTime(Stamp first) =>
        Kind == StampKind.Number ? Seconds : ((Seconds - first.Seconds) * 1e9 + (Nanoseconds - first.Nanoseconds)) / 1e9;

    /// <summary>The time since an earlier stamp.</summary>
    public double Since(Stamp earlier) => Seconds - earlier.Seconds + ((Nanoseconds - earlier.Nanoseconds) / 1e9);

    public Stamp Plus(double time)
    {
        if (Kind == StampKind.Number)
            return this with { Seconds = Seconds + time };
        double nanoseconds = Nanoseconds + Math.Round(time % 1 * 1e9);
        return new(Kind, Seconds + Math.Floor(time) + Math.Floor(nanoseconds / 1e9), (int)(nanoseconds % 1e9));
    }

    public int CompareTo(Stamp other) =>
        Seconds == other.Seconds ? Nanoseconds.CompareTo(other.Nanoseconds) : Seconds.CompareTo(other.Seconds);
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
