using CsCheck;

namespace Naed.Tests;

internal static class Damage
{
    /// <summary>Cut and corrupted copies must load soundly, or get an error that names the source, in bounded memory.</summary>
    public static void Try(byte[] original, string source, Func<byte[], SeriesSet> read, long mostBytes = 50_000_000)
    {
        const int Cases = 300;
        var patch =
            Gen.Select(Gen.Int[0, original.Length - 1], Gen.OneOf(Gen.Byte, Gen.OneOf<byte>(0, 0x7f, 0x80, 0xff)), Gen.Int[1, 4]);
        var length = Gen.Frequency((3, Gen.Const(original.Length)), (1, Gen.Int[0, original.Length]));
        int refused = 0;

        // PureHDF reserves what a damaged size field says before its read fails. Those pages are never touched.
        bool hdf5 = original.AsSpan(0, Math.Min(original.Length, 516)).IndexOf("HDF"u8) is 1 or 513;
        long Used() => hdf5 ? Environment.WorkingSet : GC.GetTotalAllocatedBytes();
        Gen.Select(patch.Array[0, 3], length).Check(Cases, damage =>
        {
            byte[] bytes = [.. original];
            foreach (var (at, value, count) in damage.Item1)
                bytes.AsSpan(at, Math.Min(count, bytes.Length - at)).Fill(value);
            long before = Used();
            try
            {
                Assert.All(read(bytes[..damage.Item2]), ReadingPropertyTests.AssertSound);
            }
            catch (InputException error)
            {
                Assert.StartsWith(source, error.Message);
                Assert.DoesNotContain(error.Message, char.IsControl);
                refused++;
            }

            Assert.InRange(Used() - before, long.MinValue, mostBytes);
        });

        Assert.InRange(refused, 1, Cases - 1);
    }
}
