using System.Globalization;
using CsCheck;

namespace Naed.Tests;

public class ReadingPropertyTests
{
    [Fact]
    public void The_fast_number_parser_agrees_with_the_runtime_to_the_bit()
    {
        var printed = Gen.Select(Gen.Long, Gen.OneOf("R", "E7", "E25", "F3"), (bits, format) =>
            BitConverter.Int64BitsToDouble(bits).ToString(format, CultureInfo.InvariantCulture));
        var typed = Gen.Char["00123456789012345678901234567899..eE+-x"].Array[1, 24].Select(chars => new string(chars));
        Gen.OneOf(printed, typed).Check(100_000, text =>
        {
            bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double expected)
                && double.IsFinite(expected) && text[^1] != '.';
            Assert.Equal((text, isNumber), (text, NumberText.TryParsePlain(text, '.', out double value)));
            if (isNumber)
                Assert.Equal((text, BitConverter.DoubleToInt64Bits(expected)), (text, BitConverter.DoubleToInt64Bits(value)));
        });
    }

    [Theory]
    [MemberData(nameof(AwkwardInputTests.Readable), MemberType = typeof(AwkwardInputTests))]
    public void A_mutated_file_loads_soundly_or_gets_an_input_error(string name)
    {
        using var folder = new TempFolder();
        byte[] original = File.ReadAllBytes(Path.Combine(Reads.Inputs, name));
        var added = Gen.Frequency((9, Gen.Char["\t\n\r ,;:.\"'()@#%?-+e019{}\\/"].Select(c => (byte)c)), (1, Gen.Byte));
        var edit = Gen.Select(Gen.Int[0, original.Length], Gen.OneOf(0, 0, 1, 2, 8, 60), added.Array[0, 2]);
        int loaded = 0, refused = 0;
        edit.Array[1, 4].Check(500, edits =>
        {
            byte[] bytes = original;
            foreach (var (at, removed, inserted) in edits)
                bytes = [.. bytes.Take(at), .. inserted, .. bytes.Skip(at + removed)];
            File.WriteAllBytes(folder["data"], bytes);
            try
            {
                Assert.All(SeriesSet.Read(folder["data"]), AssertSound);
                loaded++;
            }
            catch (InputException error)
            {
                Assert.StartsWith(folder["data"], error.Message);
                Assert.DoesNotContain(error.Message, char.IsControl);
                refused++;
            }
        });

        Assert.True(loaded > 0 && refused > 0, $"{loaded} loaded and {refused} refused: the mutations miss one side.");
    }

    internal static void AssertSound(Series series)
    {
        double[] times = series.Times.ToArray(), values = series.Values.ToArray();
        Assert.True(times.All(double.IsFinite) && times.Zip(times.Skip(1)).All(step => step.First < step.Second));
        Assert.DoesNotContain(values, double.IsInfinity);
        Assert.Contains(values[^series.Channels..], double.IsFinite);
    }
}
