using System.Diagnostics;
using MatchingService.Core;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>
/// Where a run is, and how long each stage took. Another thread may read <see cref="Stage"/> and
/// <see cref="Fraction"/>.
/// </summary>
internal sealed class RunProgress
{
    // Where each stage starts on the way from 0 to 1.
    private static readonly double[] Starts = [0, 0, 0.05, 0.3, 0.7, 1, 1];

    private readonly Dictionary<string, double> seconds = [];
    private readonly Stopwatch inStage = Stopwatch.StartNew();

    public RunStage Stage { get; private set; }

    public double Fraction { get; private set; }

    public IReadOnlyDictionary<string, double> StageSeconds => seconds;

    public void Enter(RunStage stage)
    {
        if (Stage is not (RunStage.Queued or RunStage.Done))
        {
            var name = Stage.ToText();
            seconds[name] = Math.Round(seconds.GetValueOrDefault(name) + inStage.Elapsed.TotalSeconds, 3);
        }

        inStage.Restart();
        Stage = stage;
        Within(0);
    }

    public void Within(double partOfStage) =>
        Fraction = double.Lerp(Starts[(int)Stage], Starts[(int)Stage + 1], Math.Min(1, partOfStage));
}
