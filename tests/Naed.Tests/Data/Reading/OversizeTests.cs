using System.IO.Compression;
using System.Text;

namespace Naed.Tests;

/// <summary>Small files that stand for more than a process with a heap of 1 GB can hold.</summary>
public class OversizeTests
{
    [Fact]
    public void Windows_count_towards_the_limits()
    {
        using var folder = new TempFolder();
        string path = folder.Write("long.csv", $"v\n{string.Concat(Enumerable.Range(0, 1_000_000).Select(t => $"{t % 97}\n"))}");
        AssertRefused(path, "--window", "100000", "--stride", "1");
    }

    [Fact]
    public void Decoded_values_count_towards_the_limits()
    {
        using var folder = new TempFolder();
        string header = "{'descr': '|i1', 'fortran_order': False, 'shape': (400, 1000000), }".PadRight(117) + "\n";
        using (var zip = ZipFile.Open(folder["zeros.npz"], ZipArchiveMode.Create))
            Fill(zip, "x.npy", [0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes(header)], 0, megabytes: 400);
        AssertRefused(folder["zeros.npz"]);
    }

    [Fact]
    public void A_workbook_that_unpacks_too_far_is_not_called_damaged()
    {
        using var folder = new TempFolder();
        using (var zip = ZipFile.Open(folder["vast.xlsx"], ZipArchiveMode.Create))
        {
            Fill(zip, "xl/workbook.xml", [.. "<workbook/>"u8], 32, megabytes: 0);
            Fill(zip, "xl/worksheets/sheet1.xml", [.. "<worksheet/>"u8], 32, megabytes: 1400);
        }

        AssertRefused(folder["vast.xlsx"]);
    }

    private static void Fill(ZipArchive zip, string name, byte[] start, byte filler, int megabytes)
    {
        using var member = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
        member.Write(start);
        byte[] block = [.. Enumerable.Repeat(filler, 1_000_000)];
        for (int i = 0; i < megabytes; i++)
            member.Write(block);
    }

    private static void AssertRefused(string path, params string[] flags)
    {
        var run = Shell.Run([Shell.Need("env"), "DOTNET_GCHeapHardLimit=0x40000000", .. Shell.Naed, "inspect", path, .. flags]);
        run.Refused(path);
        Assert.Matches("limit of [0-9]", run.Error);
    }
}
