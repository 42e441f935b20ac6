namespace Naed.Tests;

/// <summary>Other files of the kinds in <see cref="FieldCaseTests"/>, and files that only look like them.</summary>
public class RecordingLayoutTests
{
    [Theory]
    [InlineData("x1,y1,x2,y2,label\n1,5,2,6,a\n3,7,4,8,b\n", "", "a: 1 2 / 5 6 | b: 3 4 / 7 8")]
    [InlineData("sample,feature,0,1,target\n7,p,1,2,a\n7,q,3,4,a\n8,q,7,8,b\n8,p,5,6,b\n", "", "a: 1 2 / 3 4 | b: 5 6 / 7 8")]
    [InlineData("axis,t0,t1,label\nx,1,2,a\ny,3,4,a\nx,5,6,b\ny,7,8,b\n", "", "a: 1 2 / 3 4 | b: 5 6 / 7 8")]
    [InlineData("label,x,y\na,[1. 2.],[3. 4.]\nb,[5. 6.],[7. nan]\n", "", "a: 1 2 / 3 4 | b: 5 6 / 7 ?")]
    [InlineData("v;time;label\n[1, 2];[0, 5];a\n", "", "a: 1 2 @ 0 5")]
    [InlineData("xyz,label\n\"[[1, 4], [2, 5], [3, 6]]\",a\n", "", "a: 1 2 3 / 4 5 6")]
    [InlineData("v,label\n0.5 1.5 2,a\n1.5 0.5 3,b\n", "", "a: 0.5 1.5 2 | b: 1.5 0.5 3")]
    [InlineData("walk,walk,run\n1,2,3\n4,5,\n", "--input-format columns", "walk: 1 4 | walk: 2 5 | run: 3")]
    [InlineData("Model,TBS\nPoints,3\nGain,0.5\n\nTIME,CH1\n0,5\n1,7\n2,6\n", "", "5 7 6")]
    [InlineData("X,CH1,CH2\nSecond,Volt,Volt\n0,1,2\n0.5,3,1\n", "", "1 3 / 2 1 @ 0 0.5")]
    [InlineData("Rate,100\nRange,16\n1,5,3\n2,4,1\n", "--input-format long", "1 2 / 5 4 / 3 1")]
    [InlineData("% logger 2\ntime,v\n0,1\n// paused, then 3 more\n1,3\n#done\n", "", "1 3")]
    [InlineData("id,time,v,label\n#1,0,1,a\n#1,1,2,a\n#2,0,3,b\n", "", "a: 1 2 | b: 3")]
    [InlineData("time_ms,millis,v\n0,50,3\n10,60,1\n20,70,2\n", "", "3 1 2 @ 0 10 20")]
    [InlineData("time,v\n-,-\n0,3\n1,1\n", "", "3 1")]
    [InlineData("time,v\n0,\n0,2\n1,3\n1,4\n", "", "? 2 3 4 @ 0 0.5 1 1.5")]
    [InlineData("Time_s,v\n0,3\n0.5,1\n1,2\n", "", "3 1 2 @ 0 0.5 1")]
    [InlineData("time,v\n23:59:58,1\n23:59:59,2\n00:00:00,3\n", "", "1 2 3")]
    [InlineData("time,v\n0,1\n1,2\n2,3\n0,7\n1,8\n2,9\n", "", "1 2 3 | 7 8 9")]
    [InlineData("time,v\n3,7\n4,8\n5,9\n0,1\n1,2\n2,3\n", "", "1 2 3 7 8 9")]
    [InlineData("time,v\n0,1\n1,2\n\n2,3\n3,5\n", "", "1 2 3 5")]
    [InlineData("time,v,label\n0,1,a\n1,2,\n2,3,b\n3,4,\n", "", "a: 1 2 | b: 3 4 @ 2 3")]
    [InlineData("time,v,label\n0,1,a\n1,2,a\n2,3,\n3,4,b\n4,5,b\n", "", "a: 1 2 | b: 4 5 @ 3 4")]
    [InlineData("id,time,v,label\n1,0,1,a\n1,1,2,a\n1,2,3,b\n1,3,4,b\n", "--group-column id", "a: 1 2 | b: 3 4 @ 2 3")]
    [InlineData("time,a,b\n0,1,2\n1,3,4\n2,5", "", "1 3 / 2 4")]
    [InlineData("time,a,b\n0,1,2\n1,3,4\n2,5,-", "", "1 3 / 2 4")]
    [InlineData("time,a,b\n0,1,2\n1,3,4\n2,5,6", "", "1 3 5 / 2 4 6")]
    [InlineData("time,a,b\n0,1,2\n1,3,4\n2,5\0\0\0\0\0", "", "1 3 / 2 4")]
    [InlineData("time,v,label\n0,1,walk\n1,2,walk\n2,3,wa", "", "walk: 1 2")]
    [InlineData("time,a,b,c\n0,1,2,3\n1,4,5,6\n", "--channels c,a", "3 6 / 1 4")]
    [InlineData("time,ax,ay,t2\n0,1,2,3\n1,4,5,6\n", "--channels A?", "1 4 / 2 5")]
    [InlineData("@data\n1,2:3,4:5,6\n", "--channels 3,1", "5 6 / 1 2")]
    [InlineData("a,1,2,3\nb,4,5,6\n", "--rate 2", "a: 1 2 3 @ 0 0.5 1 | b: 4 5 6 @ 0 0.5 1")]
    [InlineData("label,jan,feb\na,1,2\na,3,4\nb,5,6\nb,7,8\n", "", "a: 1 2 | a: 3 4 | b: 5 6 | b: 7 8")]
    [InlineData("f1,f2,label\n1,2,a\n3,4,a\n5,6,b\n7,8,b\n", "", "a: 1 2 | a: 3 4 | b: 5 6 | b: 7 8")]
    public void Reads_as_meant(string text, string flags, string expected) =>
        Assert.Equal(expected, Reads.Text(text, flags).Spell());

    [Theory]
    [InlineData("time,unit,v\n0,1,5\n0,2,6\n1,1,7\n1,2,8\n", "--series-column unit", "5 7 | 6 8")]
    [InlineData("id,time,v,label\n1,0,1,a\n1,1,2,a\n1,2,3,b\n1,3,4,b\n", "--group-column id", "a: 1 2 | b: 3 4 @ 2 3")]
    [InlineData("id,case,time,v\n1,1,0,5\n1,2,0,6\n", "--series-column", "5 | 6", "id --series-column case")]
    [InlineData(
        "0.5,1.5\n0.7,0.1\n0.2,0.4\n0.9,0.3\n0.1,0.2\n",
        "--input-format long",
        "0.5 0.7 0.2 0.9 0.1 / 1.5 0.1 0.4 0.3 0.2"
    )]
    public void A_refusal_offers_what_reads_it_rightly(string text, string offer, string expected, string value = "")
    {
        Reads.Convert(text).Refused(offer);
        Assert.Equal(expected, Reads.Text(text, $"{offer} {value}").Spell());
    }

    [Theory]
    [InlineData("code", "is a copy of the label", 1)]
    [InlineData("user_id", "whose recording", 1)]
    [InlineData("packet", "a count of the rows", 1)]
    [InlineData("uptime", "a second clock", 1)]
    [InlineData("zeit", "like a second clock", 2)]
    [InlineData("weight", "never changes within a series", 2)]
    public void Bookkeeping_is_named(string column, string verdict, int channels)
    {
        var rng = new Rng(0);
        string Row(int s, int t) =>
            $"{s},{t},{Csv.Number(rng.Normal())},{column switch { "code" => s % 2, "user_id" or "weight" => s, _ => (10 * s) + t }},c{s % 2}\n";
        string text = $"id,time,v,{column},label\n{string.Concat(Enumerable.Range(0, 40).Select(i => Row(i / 10, i % 10)))}";
        var set = Reads.Text(text);

        Assert.Matches($"'{column}' .*{verdict}", Assert.Single(set.Warnings));
        Assert.Equal(channels, set.ChannelNames.Count);
    }

    [Fact]
    public void A_model_that_was_trained_on_a_bookkeeping_column_still_gets_it()
    {
        using var folder = new TempFolder();
        string path = folder.Write("d.csv", "id,time,v,subject,label\n1,0,1,7,a\n1,1,2,7,a\n2,0,5,8,b\n2,1,3,8,b\n");
        var asChannel = SeriesSet.Read(path, new() { Channels = ["v", "subject"] });
        var model = Classifier.Train(asChannel, Toy.Quick("bank:2"));

        Assert.Single(SeriesSet.Read(path).ChannelNames);
        Assert.Equal(model.Probabilities(asChannel), model.Probabilities(SeriesSet.Read(path)));
        Assert.Equal(["v", "subject"], model.Read(path).ChannelNames);
    }

    [Fact]
    public void Accents_compose_as_the_runtime_composes_them()
    {
        const string Composed = "Åéñü ǖ Việt йё ά がパ 한글";
        string apart = Composed.Normalize(System.Text.NormalizationForm.FormD);
        Shell.Needs(apart != Composed, "This runtime has no ICU.");
        Assert.Equal(Composed, Accents.Compose(apart));
    }
}
