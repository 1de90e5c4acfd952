namespace DigitalTwin.Simulation.Trials;

/// <param name="Run">Runs a new machine under the practice, from a seed that fixes its lives.</param>
internal sealed record TrialPractice(string Name, string Description, Func<int, ScoredRun> Run);

/// <summary>Runs every practice on the same simulated machines.</summary>
internal static class TrialRuns
{
    public static List<PracticeResult> Score(
        TrialSettings settings, Random seeds, List<TrialPractice> practices, Action<double>? progress, CancellationToken cancellation)
    {
        int[] runSeeds = [.. Enumerable.Range(0, settings.Runs).Select(_ => seeds.Next())];
        var runs = practices.ConvertAll(_ => new ScoredRun[settings.Runs]);
        var (jobs, done) = (settings.Runs * practices.Count, 0);
        var cores = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, jobs, cores, job =>
        {
            var (run, index) = Math.DivRem(job, practices.Count);
            runs[index][run] = practices[index].Run(runSeeds[run]);
            progress?.Invoke((double)Interlocked.Increment(ref done) / jobs);
        });

        List<PracticeRuns> all = [.. practices.Zip(runs, (practice, own) => new PracticeRuns(practice.Name, practice.Description, own))];
        return all.ConvertAll(practice => practice.Result(all, settings));
    }
}
