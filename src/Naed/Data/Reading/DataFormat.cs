namespace Naed;

/// <summary>The layouts of a data file.</summary>
public enum DataFormat
{
    /// <summary>No header; each row is a label, then the values of one series.</summary>
    Ucr,

    /// <summary>The .ts format of aeon and sktime.</summary>
    Ts,

    /// <summary>Weka's format, flat or relational.</summary>
    Arff,

    /// <summary>A table with one series in each row.</summary>
    WideCsv,

    /// <summary>A table with one sample in each row.</summary>
    LongCsv,

    /// <summary>A table with one series in each column, whose name gives its label.</summary>
    Columns,
}
