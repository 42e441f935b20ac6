namespace Naed.Tests;

public class LayoutTests
{
    private const string Two = "1: 0.5 -2 3 | 2: 4 5.5 6";

    [Theory]
    [InlineData("1\t0.5\t-2\t3\n2\t4\t5.5\t6")]
    [InlineData("1,0.5,-2,3\n\n2,4,5.5,6\n,,,\n")]
    [InlineData("1, 0.5, -2, 3\n2, 4, 5.5, 6\n")]
    [InlineData("   1.0000000e+00   5.0e-01  -2  3\n   2.0000000e+00  4   5.5 6\n")]
    [InlineData("1;0,5;\u22122;3\n2;4;5,5;6\n")]
    [InlineData("1 0,5 -2 3\n2 4 5,5 6\n")]
    [InlineData("\"1\",\"0,5\",\"-2\",\"3\"\n\"2\",\"4\",\"5,5\",\"6\"\n")]
    [InlineData("sep=|\n1|0.5|-2|3\n2|4|5.5|6\n")]
    [InlineData("# saved on day 3 of 4\n1 0.5 -2 3\n2 4 5.5 6\n")]
    [InlineData("# my three words\n1 0.5 -2 3\n2 4 5.5 6\n")]
    [InlineData("Three word title\n1 0.5 -2 3\n2 4 5.5 6\n")]
    [InlineData(",t0,t1,t2,LABEL\n0,0.5,-2,3,1\n1,4,5.5,6,2\n")]
    [InlineData("Unnamed: 0,0,1,2,target\n7,0.5,-2,3,1\n9,4,5.5,6,2\n")]
    [InlineData(",0,1,2,3\n0,1,0.5,-2,3\n1,2,4,5.5,6\n")]
    [InlineData("label,1,2,3\n1,0.5,-2,3\n2,4,5.5,6\n")]
    [InlineData("0,1,2,y\n0.5,-2,3,1\n4,5.5,6,2\n")]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",1,0.5,-2,3\n\"2\",2,4,5.5,6\n")]
    [InlineData("\"class\" \"t1\" \"t2\" \"t3\"\n\"1\" 1 0.5 -2 3\n\"2\" 2 4 5.5 6\n")]
    [InlineData("Report, March\nRate,100\n\nid,class,t0,t1,t2\n,,V,V,V\np,1,0.5,-2,3\nq,2,4,5.5,6\n")]
    [InlineData(",,class,t0,t1,t2,\n,,1,0.5,-2,3,\n,,2,4,5.5,6,\n")]
    [InlineData("class,t1,t10,t2\n1,0.5,3,-2\n2,4,6,5.5\n")]
    [InlineData("class,t-3,t-2,t-1\n1,0.5,-2,3\n2,4,5.5,6\n")]
    [InlineData("class,0,1,2\n1,0.5,-2,3\n\ufeffclass,0,1,2\n2,4,5.5,6\n")]
    [InlineData("class,note,t0,t1,t2\n1,\"two\nlines\",0.5,-2,3\n2,fine,4,5.5,6\n")]
    [InlineData("Time (s),Value,Series ID,Class\n2,3,p,1\n1,5.5,q,2.0\n0,0.5,p,1\n0,4,q,2\n1,-2,p,\n2,6,q,2\n3,NA,q,2\n")]
    [InlineData("id,value,label\np,0.5,1\np,-2,1\np,3,1\nq,4,2\nq,5.5,2\nq,6,2\n")]
    [InlineData("@classLabel true 1 2\n@data\n(2,3),(0,0.5),(1,-2):1\n( 0 , 4 ), (1,5.5),(2,6),(3,?) : 2\n")]
    [InlineData("@relation r\n@attribute id numeric\n@attribute a1 real\n@attribute a2 real\n@attribute a3 real\n" +
        "@attribute kind{1,2}\n@data\n7, 0.5, -2, 3, '1' % remark\n8,4,5.5,6,2\n")]
    public void Many_layouts_give_the_same_two_series(string text) => Assert.Equal(Two, Reads.Text(text).Spell());

    [Theory]
    [InlineData("t0,t1,t2\n1,2,3\n4,5,6\n", "1 2 3 | 4 5 6")]
    [InlineData(",0,1,2\n0,0.5,2,3.5\n1,4.5,5,6.5\n", "0.5 2 3.5 | 4.5 5 6.5")]
    [InlineData("target,0.1,0.2\nother,0.3,0.1\ntarget,0.5,0.4\n", "target: 0.1 0.2 | other: 0.3 0.1 | target: 0.5 0.4")]
    [InlineData("1.5,2,cat\n3,4,dog\n", "cat: 1.5 2 | dog: 3 4")]
    [InlineData("None,?,1,NULL,0,NA\nNA,n/a,-,2,3,4\n", "None: ? 1 ? 0 | NA: ? ? 2 3 4")]
    [InlineData("label,0,0.5,2\na,1,2,3\n", "a: 1 2 3 @ 0 0.5 2")]
    [InlineData("label,2024-01-01,2024-01-03\na,1,2\n", "a: 1 2 @ 0 172800")]
    [InlineData("a;1.234,5;2\nb;1 000;0,5\n", "a: 1234.5 2 | b: 1000 0.5")]
    [InlineData("a,\"1,234.5\",2\nb,\"12,000\",1\n", "a: 1234.5 2 | b: 12000 1")]
    [InlineData("id,time,T,y,label\n1,5,20,1,a\n1,7,21,,a\n1,7,21,2,a\n", "a: 20 21 / 1 2 @ 5 7")]
    [InlineData("id,date,time,v\n1,2024-01-01,23:59:59,1\n1,2024-01-02,00:00:02,2\n", "1 2 @ 0 3")]
    [InlineData("case_id,dim_id,reading_id,value\n0,1,0,3\n0,0,0,1\n0,0,1,2\n", "1 2 / 3 ?")]
    [InlineData("@classLabel false\n@data\n1,2,3:4,5\n?:6\n", "1 2 3 / 4 5 ? | ? / 6")]
    [InlineData("@classLabel true A\n@data\n(0,1),(2,2):(1,5):A\n", "A: 1 ? 2 / ? 5 ?")]
    [InlineData("@univariate true\n@classLabel true a\n@data\n1,2:3,4:Up\n", "Up: 1 2 / 3 4")]
    [InlineData(
        "@relation r\n@attribute bag relational\n@attribute x real\n@attribute y real\n@end bag\n@data\n'1,2\\n3,4\\n5,6'\n",
        "1 3 5 / 2 4 6")]
    public void Reads_as_written(string text, string expected) => Assert.Equal(expected, Reads.Text(text).Spell());

    [Theory]
    [InlineData("0.5,1.5,2.5\n3.5,4.5,5.5\n", "--no-labels", "", "0.5 1.5 2.5 | 3.5 4.5 5.5")]
    [InlineData("0.5,1.5,2.5\n3.5,4.5,5.5\n", "--label-column", "1", "0.5: 1.5 2.5 | 3.5: 4.5 5.5")]
    [InlineData("1,0.5,1\n0.2,0.7,0\n", "--label-column", "last", "1: 1 0.5 | 0: 0.2 0.7")]
    [InlineData("0,1,2\n1,0.5,0.7\n2,0.1,0.2\n", "--header-line", "1", "1: 0.5 0.7 | 2: 0.1 0.2")]
    [InlineData("0,1,2\n1,0.5,0.7\n", "--header-line", "0", "0: 1 2 | 1: 0.5 0.7")]
    [InlineData("a;1,234;5\nb;2;3\n", "--decimal", "comma", "a: 1.234 5 | b: 2 3")]
    [InlineData("a;1.234;5\nb;2;3\n", "--decimal", "comma", "a: 1234 5 | b: 2 3")]
    [InlineData("id,time,v\n1,01/02/2024,1\n1,01/03/2024,2\n", "--date-order", "mdy", "1 2 @ 0 86400")]
    [InlineData("id,time,v\n1,01/02/2024,1\n1,01/03/2024,2\n", "--date-order", "dmy", "1 2 @ 0 2505600")]
    [InlineData("label,age,t0,t1\na,61,1,2\n", "--ignore-column", "AGE", "a: 1 2")]
    [InlineData("label,class,t0,t1\na,b,1,2\n", "--label-column", "class", "b: 1 2")]
    [InlineData("id,label,x1,x2\n1,a,1,2\n1,a,3,4\n", "--input-format", "long", "a: 1 3 / 2 4")]
    [InlineData("id,label,x1,x2\n1,a,1,2\n1,a,3,4\n", "--input-format", "wide", "a: 1 2 | a: 3 4")]
    [InlineData("id,date,label,t0,t1\n1,2024-01-01,a,1,2\n", "--input-format", "wide", "a: 1 2")]
    [InlineData("run,time,v,label\n1,0,5,a\n2,0,6,b\n", "--series-column", "run", "a: 5 | b: 6")]
    public void Two_readings_are_refused_with_the_option_that_settles_them(
        string text,
        string option,
        string value,
        string expected)
    {
        var refused = Reads.Convert(text);
        Assert.Equal((2, ""), (refused.ExitCode, refused.Out));
        Assert.Contains(option, refused.Error);

        Assert.Equal(expected, Reads.Text(Reads.Convert(text, $"{option} {value}").Out).Spell());
    }

    [Theory]
    [InlineData(" \n", "is empty")]
    [InlineData("a,1\n\0\u0001", "line 2: holds binary data")]
    [InlineData("PK\u0003\u0004", "workbook")]
    [InlineData("<!DOCTYPE html>\n<p>1,2", "web page")]
    [InlineData("label,t0,t1\n", "no series")]
    [InlineData("a,1,inf\n", "line 1, column 3: 'inf' is infinite")]
    [InlineData("a,1,2\r\n\r\nb,-1e999,2\r\n", "line 3, column 2: '-1e999' is infinite")]
    [InlineData("label,note,t0\na,\"x\r\ny\",1\nb,z,oops\n", "line 4, column 3: 'oops'")]
    [InlineData("a,1,2\nb,NaN,NaN\n", "line 2: has no values")]
    [InlineData("a,NaN,NaN\nb,1,2\n", "line 1: has no values")]
    [InlineData("a,1,2\n,3,4\n", "line 2: this series has no label")]
    [InlineData("a\u001b[2J,1,2\n", @"'a\x1b[2J' holds a control character")]
    [InlineData("a;0,5;1\nb;0.25;1\n", "line 2, column 2: '0.25' does not use the decimal mark")]
    [InlineData("label,t0,t1\na,1,2\nb,1,5,2\n", "line 3: has a cell in a column that the header does not name")]
    [InlineData("t0,t1,label\n1,2,a\n1,b\n", "line 3: has 2 cells, not 3")]
    [InlineData("label,note,t0\nc,ok,3\na,5\" disk,1\nb,3\" disk,2\n", "line 3, column 2")]
    [InlineData(
        "1,0,0.5,1\n1,1,0.6,1\n1,2,0.2,1\n2,0,0.1,2\n2,1,0.3,2\n2,2,0.4,2\n",
        "ReadOptions.SeriesColumns = [\"1\"] and ReadOptions.TimeColumn")]
    [InlineData("0,1,.5\n1,1,.5\n2,2,.5\n3,1,.5\n4,2,.5\n5,1,.5\n6,2,.5\n7,1,.5\n", "row numbers")]
    [InlineData("id,time,v\n1,0,5\n1,0,6\n", "line 3: one series has both 5 and 6 at time 0")]
    [InlineData("id,time,v\n1,0,5\n1,,6\n", "line 3, column 2: the time is missing")]
    [InlineData("id,time,v\n1,23:59:59,5\n1,00:00:00,6\n", "midnight")]
    [InlineData("id,time,v\n1,2024-01-01T10:00Z,5\n1,2024-01-01T11:00,6\n", "a zone to all or none")]
    [InlineData("id,time,v\n1,2023-02-28,5\n1,2023-02-29,6\n", "'2023-02-29' is not a valid time")]
    [InlineData("@classLabel true a\n@data\n1,2:a\n3,4\n", "line 4: has no label")]
    [InlineData("@classLabel true a\n1,2:a\n", "line 2: stands in the header")]
    [InlineData("@classLabel true a\n@data\n(0,1),(1:a\n", "line 3")]
    [InlineData("@relation r\n@attribute a1 real\n@attribute c {x}\n@data\n1,2,x\n", "line 5: has 3 cells")]
    [InlineData("@relation r\n@attribute a1 real\n@data\n{0 1}\n", "sparse")]
    public void Refuses_with_the_place_and_cause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Reads.Text(text)).Message);

    [Theory]
    [InlineData("3,4,5\n7,8,9\n", "ReadOptions.NoLabels")]
    [InlineData("a,1,2,3\nb,4,5\n", "line 2: has 3 cells, not 4")]
    [InlineData("a,1,2\nA,3,4\n", "differ in case")]
    [InlineData("a,1,2\nb,3,4\nTotal,4,6\n", "summary")]
    [InlineData("x,y,z,label\n1,2,3,a\n", "If they are channels")]
    [InlineData("id,zeit,v,label\n1,0,3,a\n1,1,4,a\n", "ReadOptions.TimeColumn")]
    [InlineData("@seriesLength 3\n@classLabel true a\n@data\n1,2:a\n", "line 4: has 2 samples, though the header calls for 3")]
    [InlineData("@classLabel true a\n@data\n1,2:b\n", "'b', which the header does not list")]
    public void A_doubtful_reading_gets_a_warning(string text, string warning) =>
        Assert.Contains(warning, Assert.Single(Reads.Text(text).Warnings));

    [Theory]
    [InlineData("2024-03-31 00:59:59.9", "2024-03-31 03:00:00.0", 7200.1)]
    [InlineData("2024-03-31T01:59:59+01:00", "2024-03-31T03:00:00+0200", 1)]
    [InlineData("2024-01-01T00:00:00Z", "2024-01-01 00:00:00.000000001 UTC", 1e-9)]
    [InlineData("28.02.2024 12:00", "1.3.24 12:00", 172_800)]
    [InlineData("12/31/2023 11:59:59 PM", "1/1/2024 12:00:01 AM", 2)]
    [InlineData("1/12/2023", "13/12/2023", 1_036_800)]
    [InlineData("31-Dec-23", "Monday, January 1st, 2024 0:01", 86_460)]
    [InlineData("2024/01/02", "20240102T000005", 5)]
    [InlineData("9:59:59,5", "10:00", 0.5)]
    [InlineData("59:58.5", "1:00:00", 1.5)]
    [InlineData("0 days 23:59:59", "1 days 00:00:01.25", 2.25)]
    public void Dates_become_seconds_from_the_first(string first, string second, double seconds)
    {
        Assert.Equal([0, seconds], Reads.Text($"id;time;v\n1;{first};5\n1;{second};6\n")[0].Times.ToArray());
        Assert.Equal([0, seconds], Reads.Text($"@data\n({first},5),({second},6)\n")[0].Times.ToArray());
    }
}
