using static TorchSharp.torch;

namespace Naed.Tests;

[Collection(nameof(Alone))]
public class DictionaryTests
{
    [Theory]
    [InlineData("poly:2,1", 14)]
    [InlineData("poly:3,1", 23)]
    [InlineData("poly:4,1", 34)]
    [InlineData("poly:2,2", 20)]
    [InlineData("poly:2,3", 28)]
    [InlineData("poly:3,2", 41)]
    [InlineData("poly:3,3", 71)]
    [InlineData("fourier:2,1", 26)]
    [InlineData("fourier:2,2", 58)]
    [InlineData("fourier:3,1", 92)]
    public void Models_have_the_papers_parameter_counts(string spec, int parameters) =>
        Assert.Equal(parameters, Classifier.Train(Toy.Waves(8, 6), Toy.Quick(spec) with { Steps = 1 }).Parameters);

    [Fact]
    public void Terms_have_the_values_that_their_names_say()
    {
        using var scope = NewDisposeScope();
        var dictionary = TermDictionary.Polynomial(2, 3) + TermDictionary.Fourier(2, 2);
        var values = dictionary.TermNames.Zip(dictionary.call(tensor(new[] { 0.5, -2 })).Numbers()).ToDictionary();
        Close.Within(
            1e-14,
            [1, -2, -8.0 / 6, 0.125 * -2, Math.Sin(0.2 * Math.PI) * Math.Cos(-0.4 * Math.PI)],
            [values["1"], values["h2"], values["h2^3/6"], values["h1^2/2*h2"], values["sin(0.4pi h1)*cos(0.2pi h2)"]]);
        Close.Within(1e-14, dictionary.BuiltInTerms.Select(term => term.Evaluate([0.5, -2])), values.Values);
        Assert.All(dictionary.BuiltInTerms, term => Assert.Equal(term.Factors, Term.Parse(term.Name, 2).Factors));
    }

    [Fact]
    public void Sums_have_no_duplicate_terms()
    {
        Assert.Equal(11, (TermDictionary.Fourier(2, 1) + TermDictionary.Polynomial(2, 1)).TermNames.Count);
        Assert.Equal(5, (TermDictionary.Fourier(1, 2, period: 10) + TermDictionary.Fourier(1, 1, period: 5)).TermNames.Count);
        var sum = TermDictionary.Polynomial(1, 1) + TermDictionary.Custom(1, ["h1", "-h1"], h => cat([h, -h], -1));
        Assert.Equal(["1", "h1", "-h1"], sum.TermNames);
        Assert.Equal([1, 3, -3], sum.call(tensor(new[] { 3.0 })).Numbers());
    }

    [Theory]
    [InlineData("fourier:12,5", "limit")]
    [InlineData("poly:2000000000,20", "limit")]
    [InlineData("poly:1,99", "degree")]
    [InlineData("bank:99999", "at most")]
    [InlineData("poly:0,1", "not a model")]
    [InlineData("fourier:2", "not a model")]
    [InlineData("forest", "not a model")]
    public void Impossible_specs_are_refused(string spec, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => ModelSpec.Parse(spec)).Message);
}
