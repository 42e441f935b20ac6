namespace Naed.Tests;

public sealed class AdviceTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly string model, data;

    public AdviceTests()
    {
        Toy.Model("poly:2,1").Save(model = folder["model.json"]);
        Toy.Awkward(6).Write(data = folder["data.csv"]);
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Swapped_arguments_are_recognised()
    {
        Tool.Run("predict", data, model).Refused("swapped");
        Tool.Run("evaluate", data, model).Refused("swapped");
        Tool.Run("explain", data, "--data", model).Refused("swapped");
        Tool.Run("convert", folder["new.ts"], data).Refused("swapped");
        Tool.Run("train", model).Refused("is a model file");
    }

    [Fact]
    public void A_missing_or_extra_argument_is_named()
    {
        Tool.Run("predict", model).Refused("FILE is missing");
        Tool.Run("predict", data).Refused("MODEL is missing");
        Tool.Run("convert").Refused("FILE and OUT are missing");
        Tool.Run("train", data, data).Refused("put their pattern in quotes");
    }

    [Fact]
    public void A_dash_for_the_output_prints()
    {
        Assert.StartsWith("part,block", Tool.Run("export", model, "--format", "csv", "--out", "-").Output);
        Assert.StartsWith("<!DOCTYPE html>", Tool.Run("explain", model, "--out", "-").Output);
        Tool.Run("export", model, "--format", "safetensors", "--out", "-").Refused("not text");
        Tool.Run("generate", "oscillator", "--out", "-").Refused("folder");
        Assert.False(Path.Exists("-"));
    }

    [Fact]
    public void Inspect_shows_ranges_the_interval_and_groups_which_a_csv_keeps()
    {
        string path = folder.Write("d.csv", "user,time,v,label\n7,0,-1,a\n7,20,3,a\n7,40,2,a\n9,0,0,b\n9,20,1,b\n");
        Assert.Empty(Tool.Run("convert", path, folder["copy.csv"]).Output);
        var json = Tool.Run("inspect", folder["copy.csv"], "--json").Json;

        Assert.Equal("""[{"name":"v","min":-1,"max":3}]""", json["ranges"].ToJsonString());
        Assert.Equal((20, """["7","9"]"""), ((double)json["typical_interval"], json["groups"].ToJsonString()));
        Assert.Matches(@"(?s)typically 20.*v +-1 +3", Tool.Run("inspect", path).Output);
    }
}
