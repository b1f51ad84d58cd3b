using System.Runtime.InteropServices;
using MatchingService.Core;
using MatchingService.Core.Learning;
using MatchingService.Core.Policies;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Training;

namespace MatchingService.Scoring.Learning;

/// <summary>A trained model, and whether it should replace the active one.</summary>
internal sealed record ChallengeResult(TrainedModel Trained, Verdict Verdict);

/// <summary>Trains a model, and sets it against the active one on rows that neither has seen.</summary>
internal static class Challenge
{
    /// <summary>Enough to fit a model to one half and to judge it on the other.</summary>
    public const int FewestOfEachOutcome = 2 * PairedLoss.FewestOfEachOutcome;

    /// <summary>Three folds choose among so few candidates as well as ten.</summary>
    public const int Folds = 3;

    // The holdout grows from a fifth towards half of the rows until it has this many actions.
    private const int ActionsToJudge = 600;

    // With fewer, the paper's deep trees only fit noise.
    private const int ActionsForDeepTrees = 5_000;

    /// <summary>
    /// The catalogue and the attributes that the active model uses. <c>recipientLift</c> stands in for
    /// <c>recipientActionRate</c>, which a broken feed lowers for months.
    /// </summary>
    public static IReadOnlyList<string> Features(FeatureSet active) =>
        [
            .. FeatureCatalogue.Names.Where((_, feature) => feature != FeatureCatalogue.RecipientActionRate),
            .. active.Features.Where(feature => feature.Attribute is not null).Select(feature => feature.Name),
        ];

    /// <param name="table">Mature rows, with their days and donors.</param>
    /// <param name="activeWeights">What the active model says of each row: NaN where it gives no probability.</param>
    /// <param name="unseenFrom">The first day that the active model was not fitted to.</param>
    /// <exception cref="BadInputException">There are too few rows to train on.</exception>
    public static ChallengeResult Run(
        Trainer trainer,
        TrainingTable table,
        IReadOnlyList<double> activeWeights,
        DateOnly unseenFrom
    )
    {
        var split = LaterDays(table, unseenFrom) ?? OtherDonors(table, unseenFrom);
        double[] PredictActive(int[] rows) => [.. rows.Select(row => activeWeights[row])];

        var activeScoresAll = !activeWeights.Any(double.IsNaN);
        var trained = (trainer with { Candidates = CandidatesFor(table) }).Train(
            table,
            activeScoresAll ? PredictActive : null,
            split
        );

        // With no fair holdout the trainer has chosen one for its report, and nothing is judged.
        if (split is null)
        {
            return new(
                trained,
                new(
                    false,
                    $"Too little to judge by. It takes {PairedLoss.FewestOfEachOutcome} of each outcome "
                        + "among mature notifications that neither model has seen."
                )
            );
        }

        var judged = table.Take(split.Judged);
        return new(
            trained,
            Verdict.OnSwitch(Compare(judged, trained.Trees.Predict(judged), PredictActive(split.Judged)))
        );
    }

    /// <summary>Leaves out the rows to which either model gives no probability.</summary>
    public static PairedLoss Compare(
        TrainingTable table,
        IReadOnlyList<double> challenger,
        IReadOnlyList<double> incumbent
    ) =>
        PairedLoss.Of([
            .. Enumerable
                .Range(0, table.Count)
                .Select(row => new PairedPrediction(
                    table.Donors![row],
                    table.Labels[row] == 1,
                    challenger[row],
                    incumbent[row]
                ))
                .Where(row => !double.IsNaN(row.Challenger + row.Incumbent)),
        ]);

    private static TreeSettings[] CandidatesFor(TrainingTable table)
    {
        if (table.Features.Count > AdditiveModel.MostFeatures)
        {
            return Trainer.Boosted;
        }

        // LightGBM is built for x64 alone.
        if (RuntimeInformation.ProcessArchitecture != Architecture.X64)
        {
            return [TreeSettings.Smooth];
        }

        TreeSettings[] simple = [TreeSettings.Smooth, Trainer.Boosted[1]];
        return table.Actions < ActionsForDeepTrees ? simple : [TreeSettings.Paper, .. simple];
    }

    private static RowSplit? LaterDays(TrainingTable table, DateOnly unseenFrom)
    {
        var days = table.Days!;
        var actions = table.Actions;
        var wanted = Math.Clamp(ActionsToJudge, actions / 5, actions / 2);
        var latestFirst = Enumerable
            .Range(0, table.Count)
            .Where(row => days[row] >= unseenFrom)
            .GroupBy(row => days[row])
            .OrderByDescending(day => day.Key);

        DateOnly? from = null;
        var nearest = int.MaxValue;
        var laterRows = 0;
        var laterActions = 0;
        foreach (var day in latestFirst)
        {
            laterRows += day.Count();
            laterActions += day.Count(row => table.Labels[row] == 1);
            var leavesEnough =
                HasEnough(laterRows, laterActions) && HasEnough(table.Count - laterRows, actions - laterActions);
            if (leavesEnough && Math.Abs(laterActions - wanted) < nearest)
            {
                nearest = Math.Abs(laterActions - wanted);
                from = day.Key;
            }
        }

        return from is null ? null : RowSplit.Where(table, row => days[row] >= from) with { From = from };
    }

    // For rows of too few days to hold whole days out. None of a judged donor's rows is fitted.
    private static RowSplit? OtherDonors(TrainingTable table, DateOnly unseenFrom)
    {
        bool IsHeldOut(int row) => new Draws(seed: 1, table.Donors![row], day: 0).Next() < 0.5;
        bool Suffice(int[] rows) => HasEnough(rows.Length, rows.Count(row => table.Labels[row] == 1));

        var halves = RowSplit.Where(table, IsHeldOut);
        var split = halves with { Judged = [.. halves.Judged.Where(row => table.Days![row] >= unseenFrom)] };
        return Suffice(split.Fitted) && Suffice(split.Judged) ? split : null;
    }

    private static bool HasEnough(int rows, int actions) =>
        Math.Min(actions, rows - actions) >= PairedLoss.FewestOfEachOutcome;
}
