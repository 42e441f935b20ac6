using CsCheck;

namespace Naed.Tests;

public sealed class ModelFileTests : IDisposable
{
    private static readonly Lazy<Classifier> Trained = new(() =>
        Classifier.Train(Toy.Waves(), Toy.Quick("bank:2") with { Steps = 20 }));
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("\"version\": 3", "\"version\": 99, \"novelty\": true", "Upgrade Naed")]
    [InlineData("\"version\": 3", "\"version\": \"one\"", "no format version")]
    [InlineData("naed-model", "other", "not a model file")]
    [InlineData("\"bias\": [", "\"bias\": [1, ", "the bias is not 1 by 2")]
    [InlineData("\"bias\": [", "\"bias\": [NaN, ", "not valid JSON")]
    [InlineData("\"h2\"", "\"h3\"", "'h3' is not a term of 2 states")]
    [InlineData("\"class 1\"", "\"class 0\"", "a label stands twice")]
    [InlineData("\"time_scale\": ", "\"time_scale\": -", "not a positive number")]
    [InlineData("\"labels\"", "\"lables\"", "lables")]
    public void A_newer_or_damaged_file_gets_a_clear_error(string original, string replacement, string cause)
    {
        string text = SavedText();
        Assert.Contains(original, text);
        string path = folder.Write("changed.json", text.Replace(original, replacement, StringComparison.Ordinal));
        string message = Assert.Throws<InputException>(() => Classifier.Load(path)).Message;
        Assert.StartsWith(path, message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("bank-per-series", 1500)]
    [InlineData("cfn", 500)]
    [InlineData("minirocket", 200)]
    [InlineData("../format-3/shapes", 300)]
    public void A_mutated_file_either_works_or_gives_the_products_own_error(string kind, int trials)
    {
        string text = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-1", $"{kind}.json"));
        var data = Toy.Waves(2, 12, channels: 2);
        string[] insertions = ["", "null", "-", "0", "9", "e99", "e-99", "[]", "{}", "\"", ",", "\\ud800", "\0", "true"];
        var pcg = new PCG(1, 2);
        var mutation = Gen.Select(
            Gen.Int[0, kind.EndsWith("shapes", StringComparison.Ordinal) ? text.Length - 20 : Math.Min(text.Length - 1, 4000)],
            Gen.Int[0, 1],
            Gen.Int[0, insertions.Length - 1].Select(i => insertions[i]),
            Gen.Bool);
        int loaded = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            var (at, removed, insertion, wholeValue) = mutation.Generate(pcg, null, out _);
            int start = wholeValue ? text.LastIndexOf(' ', at) + 1 : at,
                end = wholeValue ? text.IndexOfAny([',', '\n'], at) : at + removed;
            try
            {
                var classifier = Classifier.Load(folder.Write("mutant.json", text[..start] + insertion + text[end..]));
                Assert.All(classifier.Probabilities(data), p => Assert.InRange(p, 0, 1));
                Assert.True(!classifier.HasEquations || classifier.Equations.ToString().Contains("dh1/dt"));
                loaded++;
            }
            catch (InputException)
            {
            }
        }

        Assert.InRange(loaded, trials / 30, trials * 9 / 10);
    }

    [Fact]
    public void A_model_with_a_users_terms_needs_them_to_load()
    {
        var dictionary = TermDictionary.Polynomial(1, 1) + TermDictionary.Custom(1, ["tanh(h1)"], h => h.tanh());
        var data = Toy.Waves(8, 5);
        var classifier = Classifier.Train(
            data,
            new()
            {
                Model = ModelSpec.FromDictionary(dictionary),
                Steps = 3,
                Starts = 2,
                BatchSize = 8,
            });
        classifier.Save(folder["own.json"]);
        Assert.Contains("tanh(h1)", Assert.Throws<InputException>(() => Classifier.Load(folder["own.json"])).Message);
        Close.Within(0, classifier.Probabilities(data), Classifier.Load(folder["own.json"], dictionary).Probabilities(data));
    }

    [Fact]
    public void A_failed_write_leaves_the_earlier_file_and_nothing_else()
    {
        string path = folder.Write("model.json", "earlier");
        Assert.Throws<InputException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write("half"u8);
            throw new IOException("disk full");
        }));
        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    private string SavedText()
    {
        Trained.Value.Save(folder["model.json"]);
        return File.ReadAllText(folder["model.json"]);
    }
}
