using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Naed.Tests;

/// <summary>Cross-compiles exported C for a Cortex-M4F, and runs it under QEMU.</summary>
public sealed class MicrocontrollerTests : IDisposable
{
    // With -icount shift=0 an instruction takes a nanosecond, and the board's clock runs at 25 MHz.
    private const int InstructionsInTick = 40;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact(Explicit = true)]
    public void The_default_model_of_MagicWand_gives_the_labels_of_predict_in_32_kB_of_flash_and_4_of_RAM()
    {
        var data = SeriesSet.Read(Archive.Recording("MagicWand"));
        var (flash, ram) = Run(Classifier.Train(data), data);
        Assert.InRange(flash, 1, 32_000);
        Assert.InRange(ram, 1, 4_000);
    }

    [Theory]
    [InlineData("poly:3,2")]
    [InlineData("fourier:2,2")]
    [InlineData("bank:6")]
    [InlineData("wide:4")]
    [InlineData("bank")]
    public void The_head_of_the_file_bounds_what_it_needs(string spec) =>
        Assert.InRange(Run(Toy.Model(spec), Toy.Awkward(6).Map((_, _, value) => double.IsNaN(value) ? 1 : value)).Ram, 1, 4_000);

    [Fact]
    public void A_detector_of_three_channels_raises_the_alarms_of_predict_in_32_kB_of_flash_and_4_of_RAM()
    {
        static SeriesSet Three(params Series[] pumps) => new(pumps.Select(series => series.WithChannels([0, 1, 2])));
        var model =
            Detector.Train(Three(Machines.Normal("pump", 5000, 0)[0]), new() { Pruning = new() { MaxParameters = 5000 } });
        var (flash, ram) = Run(model, Three(Machines.Faulty(AlarmKind.Shape, 0, 1), Machines.Faulty(AlarmKind.Relation, 2, 2)));
        Assert.InRange(flash, 1, 32_000);
        Assert.InRange(ram, 1, 4_000);
    }

    private (int Flash, int Ram) Run(TrainedModel model, SeriesSet data)
    {
        model.ExportForDevice("model", folder["model.c"]);
        int flash = Build();
        File.WriteAllBytes(folder["in.bin"], [.. data.SelectMany(Bytes)]);
        string machine = "-M mps2-an386 -nodefaults -nic none -display none -semihosting -icount shift=0 -kernel model.elf";
        Call("qemu-system-arm", machine);
        int[] words = MemoryMarshal.Cast<byte, int>(File.ReadAllBytes(folder["out.bin"])).ToArray();
        var (results, state, variables, stack) = (words[..^3].Chunk(2).ToList(), words[^3], words[^2], words[^1]);
        if (model is Classifier classifier)
            Assert.Equal(classifier.Predict(data).Select(own => own.Label), results.Select(own => classifier.Labels[own[0]]));
        if (model is Detector detector)
        {
            var alarms = data.Select(series => (double)detector.Predict(series).Count(score => score > detector.Threshold));
            Close.Within(1, alarms, results.Select(own => (double)own[0]));
        }


        long instructions = InstructionsInTick * results.Sum(own => (long)own[1]) / data.Sum(series => series.Length - 1);
        TestContext.Current.TestOutputHelper.WriteLine(
            $"flash {flash}, state {state}, variables {variables}, stack {stack}, instructions for a sample {instructions}");
        Assert.InRange(flash, Stated(@"up to (\d+) bytes on") / 2, Stated(@"up to (\d+) bytes on"));
        Assert.Equal(Stated(@"(\d+) bytes for a model_state"), state);
        Assert.InRange(stack, 100, Stated(@"(\d+) of stack"));
        return (flash, variables + stack);
    }

    // The whole image counts: the board's own code and the maths library too.
    private int Build()
    {
        foreach (string file in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Fixtures", "board")))
            File.Copy(file, folder[Path.GetFileName(file)]);
        Call(
            "arm-none-eabi-gcc",
            "-mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -O2 -Wall -Wextra -Wdouble-promotion -Werror " +
            "-ffunction-sections -fdata-sections -Wl,--gc-sections -nostartfiles --specs=nano.specs -T board.ld " +
            "board.c model.c -lm -o model.elf");
        Assert.DoesNotMatch(@"__aeabi_(d|\w+2d)|df3|alloc", Call("arm-none-eabi-nm", "model.elf"));
        Call("arm-none-eabi-objcopy", "-O binary model.elf flash.bin");
        return (int)new FileInfo(folder["flash.bin"]).Length;
    }

    private static IEnumerable<byte> Bytes(Series series)
    {
        IEnumerable<double> Sample(int t) =>
            Enumerable
                .Range(0, series.Channels)
                .Select(c => series[t, c])
                .Prepend(series.Times[t] - series.Times[Math.Max(0, t - 1)]);
        var numbers = Enumerable.Range(0, series.Length).SelectMany(Sample);
        return BitConverter.GetBytes(series.Length).Concat(numbers.SelectMany(number => BitConverter.GetBytes((float)number)));
    }

    private string Call(string program, string words) =>
        Shell.Run([Shell.Need(program), .. words.Split(' ')], "", folder.Root).Output;

    private int Stated(string pattern) =>
        int.Parse(Regex.Match(File.ReadAllText(folder["model.c"]), pattern).Groups[1].Value, CultureInfo.InvariantCulture);
}
