namespace Naed.Tests;

/// <summary>Real sensor data, trained on as its owners published it.</summary>
public class RealRecordingTests
{
    // Where one hold-out would be luck, all folds are scored.
    [Theory(Explicit = true)]
    [InlineData("MagicWand", "--folds 5", "validation_accuracy", 0.94)]
    [InlineData(
        "Bearings/{label}007*_{group}.mat",
        "--channels *DE_time --rate 12000 --window 1024 --test-groups 1",
        "test_accuracy",
        0.95
    )]
    [InlineData("PunchFlex", "", "validation_accuracy", 0.75)]
    [InlineData("Occupancy/datatraining.txt", "--label-column Occupancy --window 10 --folds 5", "validation_accuracy", 0.9)]
    public void Trains_straight_from_its_files(string path, string flags, string figure, double least) =>
        Assert.InRange(
            (double)
                Tool.Run([
                    "train",
                    Archive.Recording(path),
                    "--json",
                    .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries),
                ]).Json[figure],
            least,
            1);

    [Fact]
    public void Hundreds_of_recordings_get_a_narrow_interval()
    {
        var validation = Classifier.Validate(SeriesSet.Read(Archive.Recording("MagicWand")));
        Assert.InRange(validation.Accuracy, 0.9, 1);
        Assert.InRange(validation.Accuracy - validation.Low, 0.02, 0.065);
    }

    [Theory]
    [InlineData("MotionSense/{label}_*/sub_{group}.csv", "--rate 50 --window 128 --stride 64", 1306, 12, 6, 6, null)]
    [InlineData("SpokenDigits/{label}_*_{group}.wav", "", 1200, 1, 10, 20, null)]
    [InlineData("Gestures/*_{label}.npy", "", 24, 3, 4, 0, "193720_idle.npy")]
    [InlineData("EyeState/EEG Eye State.arff", "--window 128", 107, 14, 2, 0, "line 918")]
    [InlineData("Daphnet", "--label-column N", 54, 9, 3, 0, "cut where the label changes")]
    public void Is_read_whole(string path, string flags, int count, int channels, int classes, int groups, string? warning)
    {
        var set = Reads.With(Archive.Recording(path), flags);
        Assert.Equal(
            (count, channels, classes, groups),
            (set.Count, set.ChannelNames.Count, set.Labels.Count, set.Groups.Length));
        Assert.Contains(warning ?? "none", string.Concat(set.Warnings.DefaultIfEmpty("none")));
    }
}
