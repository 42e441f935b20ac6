namespace Naed.Tests;

public class WorkersTests
{
    [Fact]
    public void Every_job_runs_once_when_calls_nest_and_overlap()
    {
        int[] runs = new int[3 * 5 * 7];
        Parallel.For(0, 3, caller =>
        {
            for (int round = 0; round < 2000; round++)
                Workers.For(5, 8, outer => Workers.For(7, 8, inner => runs[(((caller * 5) + outer) * 7) + inner]++));
        });
        Assert.All(runs, count => Assert.Equal(2000, count));
    }

    [Fact]
    public void A_jobs_exception_reaches_the_caller_and_the_workers_go_on()
    {
        Assert.Throws<InputException>(() =>
            Workers.For(100, 8, job => Wording.Find(Enumerable.Range(0, 99).ToArray(), job, "job")));
        int total = 0;
        Workers.For(100, 8, job => Interlocked.Add(ref total, job));
        Assert.Equal(4950, total);
    }
}
