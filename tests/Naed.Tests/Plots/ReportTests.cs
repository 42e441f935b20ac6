using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Naed.Plots;

namespace Naed.Tests;

public sealed class ReportTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("fourier:2,1", "rows of A", 18)]
    [InlineData("poly:1,1", "one state", 18)]
    [InlineData("poly:3,2", "principal axes", 18)]
    [InlineData("bank:6", "frequency", 21)]
    [InlineData("lstm:1,5", "ended at each time", 10)]
    public void Every_kind_of_model_gets_a_page_of_well_formed_figures(string spec, string phrase, int figures)
    {
        string page = File.ReadAllText(Explain(spec, withData: true));
        Assert.Contains(phrase, page);
        Assert.DoesNotMatch("<script|https?:|NaN[ <]", Regex.Replace(page, "base64,[^\"]*", ""));
        var images = Regex
            .Matches(page, "base64,([^\"]*)")
            .Select(m => XDocument.Parse(Encoding.UTF8.GetString(Convert.FromBase64String(m.Groups[1].Value))))
            .ToList();
        Assert.Equal(figures + Mistakes(spec), images.Count);
        Assert.All(images, image => Assert.Contains(image.Descendants(), element => element.Name.LocalName == "text"));
    }

    [Theory]
    [InlineData("poly:3,2", "No global bound exists")]
    [InlineData("bank:6", "impulse response")]
    public void A_page_needs_no_data(string spec, string phrase) =>
        Assert.Contains(phrase, File.ReadAllText(Explain(spec, withData: false)));

    [Fact]
    public void On_a_phone_every_figure_shows_and_labels_stay_text()
    {
        // A page of the test's own frames the report and writes down what the browser made of it.
        Explain("bank:6", withData: true);
        string probe = folder.Write("probe.html", """
            <meta charset="utf-8"><iframe src="report.html" width="375" onload="
            const page = this.contentDocument;
            document.body.textContent = encodeURIComponent(JSON.stringify({
                title: page.title, scripts: page.scripts.length, text: page.body.innerText,
                widths: [...page.images].map(image => image.naturalWidth),
                overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
                requests: this.contentWindow.performance.getEntriesByType('resource').length }))"></iframe>
            """);
        string[] browser =
        [
            Shell.Need("chromium", "chromium-browser", "google-chrome"),
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--allow-file-access-from-files",
            $"--user-data-dir={folder["profile"]}",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ];
        string dom = Shell.Run([.. browser, "--dump-dom", new Uri(probe).AbsoluteUri]).Output;
        var seen = JsonNode.Parse(Uri.UnescapeDataString(Regex.Match(dom, "<body>([^<]*)").Groups[1].Value));
        Assert.Equal(
            ("Naed model bank:6", 0, 0, 0),
            ((string)seen["title"], (int)seen["scripts"], (int)seen["requests"], (int)seen["overflow"]));
        Assert.Equal(21 + Mistakes("bank:6"), seen["widths"].AsArray().GetValues<int>().Count(width => width > 200));
        Assert.All(Toy.Hostile, label => Assert.Contains(label, (string)seen["text"]));
    }

    [Fact]
    public void A_saved_portrait_has_each_class_on_its_own_side()
    {
        // score[a] = h1 and score[b] = -h1
        var figure = Toy.ByHand(Terms.Polynomial(2, 1), [0, -1, 0, 0, 0, -1], [1, 0], [1, 0, -1, 0]).PhasePortrait();
        figure.Save(folder["p.png"]);
        using var image = SkiaSharp.SKBitmap.Decode(folder["p.png"]);
        int Blueness(int x) => Enumerable.Range(100, 200).Select(y => image.GetPixel(x, y)).Sum(pixel => pixel.Blue - pixel.Red);
        Assert.True(Blueness(300) < 0 && Blueness(760) > 0);
        Assert.Contains(".png or .svg", Assert.Throws<InputException>(() => figure.Save(folder["p.gif"])).Message);
    }

    // Each of the worst mistakes has a figure, and a model may make any number.
    private static int Mistakes(string spec) =>
        Math.Min(
            3, Toy.Awkward(seed: 1).Count(series => Toy.Model(spec).Predict(series).Label is { } said && said != series.Label));

    private string Explain(string spec, bool withData)
    {
        Toy.Model(spec).Save(folder["m.json"]);
        Toy.Awkward(seed: 1).Write(folder["data.csv"]);
        string[] data = withData ? ["--data", folder["data.csv"]] : [];
        Assert.StartsWith(spec, Tool.Run(["explain", folder["m.json"], "--out", folder["report.html"], .. data]).Output);
        return folder["report.html"];
    }
}
