using System.Globalization;

namespace Naed.Benchmarks;

/// <summary>Many small files, and one long recording cut into overlapping windows, each at two sizes.</summary>
internal static class RecordingsReport
{
    public static void Print()
    {
        var folder = Directory.CreateTempSubdirectory("naed-benchmark-");
        try
        {
            var windows = new ReadOptions { Window = 256, Stride = 32 };
            string Files(int count)
            {
                string root = Path.Combine(folder.FullName, $"{count}");
                for (int i = 0; i < count; i++)
                {
                    Write(
                        Path.Combine(Directory.CreateDirectory(Path.Combine(root, $"class{i % 4}")).FullName, $"{i}.csv"),
                        100,
                        labelled: false);
                }

                return root;
            }

            string Recording(int rows) => Write(Path.Combine(folder.FullName, $"{rows}.csv"), rows, labelled: true);
            Timing.Print(
                "Reading and checking, at a tenth of the size and at the whole",
                ["input", "series", "s", "MB allocated", "MB kept", "times the time", "times the allocation"],
                [
                    .. Rows("1,000 files", Files(1000), "10,000 files", Files(10_000), new()),
                    .. Rows("1 million rows", Recording(1_000_000), "10 million rows", Recording(10_000_000), windows),
                ]);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string[][] Rows(string smallName, string small, string largeName, string large, ReadOptions options)
    {
        Measure(large, options);
        var (tenth, whole) = (Measure(small, options), Measure(large, options));
        string[] Row(string name, Cost cost) =>
            [
                name,
                $"{cost.Series}",
                Digits.Fixed(cost.Seconds, 2),
                Digits.Fixed(cost.Allocated / 1e6, 0),
                Digits.Fixed(cost.Kept / 1e6, 0),
                Digits.Fixed(cost.Seconds / tenth.Seconds, 1),
                Digits.Fixed((double)cost.Allocated / tenth.Allocated, 1),
            ];
        return [Row(smallName, tenth), Row(largeName, whole)];
    }

    private static Cost Measure(string path, ReadOptions options)
    {
        long held = GC.GetTotalMemory(forceFullCollection: true), allocated = GC.GetTotalAllocatedBytes(precise: true);
        double seconds = 0;
        var set = Timing.Time(() => SeriesSet.Read(path, options), ref seconds);
        Timing.Time(() => set.Warnings, ref seconds);
        allocated = GC.GetTotalAllocatedBytes(precise: true) - allocated;
        held = GC.GetTotalMemory(forceFullCollection: true) - held;
        return new(set.Count, seconds, allocated, held);
    }

    // Three channels of noise, and a label that changes every 5,000 rows.
    private static string Write(string path, int rows, bool labelled)
    {
        var rng = new Rng(rows + path.Length);
        using var file = new StreamWriter(path);
        file.Write(labelled ? "time,ax,ay,az,label\n" : "time,ax,ay,az\n");
        for (int t = 0; t < rows; t++)
        {
            file.Write(
                string.Create(CultureInfo.InvariantCulture, $"{10L * t},{rng.Normal():F3},{rng.Normal():F3},{rng.Normal():F3}"));
            file.Write(labelled ? $",class{t / 5000 % 4}\n" : "\n");
        }

        return path;
    }

    private sealed record Cost(int Series, double Seconds, long Allocated, long Kept);
}
