using Naed.Experiments;

namespace Naed.Tests;

public class ConfigTests
{
    [Theory]
    [InlineData("data: lorenz\nmodles: bank", "line 2: unknown key 'modles'. Did you mean 'models'?")]
    [InlineData(
        "data: lorenz\nmodels:\n- model: bank\n  learning-rate: 1",
        "line 4: unknown key 'learning-rate'. Did you mean 'learning_rate'?")]
    [InlineData("data: lorenz\nmodels:\n- grid: {modell: [bank]}", "line 3: unknown key 'modell'. Did you mean 'model'?")]
    [InlineData("models: bank\ndata: {generate: lorenz, sample: 5}", "line 2: unknown key 'sample'. Did you mean 'samples'?")]
    [InlineData("models: bank\ndata: {generate: lorentz}", "line 2: 'lorentz' is not a system")]
    [InlineData("models: bank\ndata: {train: a.csv}", "line 2: the key 'test' is missing")]
    [InlineData("models: bank\ndata: ../a", "is a path, not a name")]
    [InlineData("data: lorenz\nmodels: [fourier:2,1]", "put the spec in quotes")]
    [InlineData("data: lorenz\nmodels: [bank, bank]", "'bank' stands twice")]
    [InlineData("data: lorenz\nmodels: {model: bank, steps: [1, 2]}", "under 'grid'")]
    [InlineData("data: lorenz\nmodels: {model: bank, steps: 1.5}", "line 2: '1.5' is not a whole number")]
    [InlineData("data: lorenz\nmodels: {model: bank, steps: 0}", "line 2: The number of steps is 0")]
    [InlineData("data: lorenz\nmodels: {steps: 3}", "'model' is missing")]
    [InlineData("data: lorenz\nmodels: []", "the list is empty")]
    [InlineData("data: lorenz\ndata: lorenz", "line 2: is not valid YAML")]
    [InlineData("data: [lorenz\nmodels: bank", "is not valid YAML")]
    [InlineData("data: &a [*a]\nmodels: bank", "line 1")]
    [InlineData("data: lorenz", "'models' is missing")]
    [InlineData("just text", "line 1: expected keys")]
    [InlineData("", "0 YAML documents")]
    public void A_mistake_is_named_with_its_line(string yaml, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Experiment.Parse(yaml)).Message);

    [Fact]
    public void A_grid_is_every_combination_for_every_seed()
    {
        var trials = Trial.Of(Experiment.Parse("""
            seeds: [4, 5]
            defaults: {steps: 7}
            data: [lorenz, Plane]
            models:
              - {model: bank, hold: [h1:h2=1, h2:x1], grid: {learning_rate: [0.10, 1e-2], augment: [true, false]}}
              - {model: "lstm:1,5", seeds: 9, steps: 8}
            """).Config);
        Assert.Equal(2 * ((4 * 2) + 1), trials.Count);
        Assert.Equal("lorenz, bank (augment false, learning_rate 0.1), seed 5", trials[3].ToString());
        Assert.Equal(
            (7, 2, true),
            (trials[0].Settings.Options.Steps, trials[0].Settings.Options.Held.Count, trials[0].Validated));
        Assert.Equal((8, 9, false), (trials[8].Settings.Options.Steps, trials[8].Seed, trials[8].Validated));
    }
}
