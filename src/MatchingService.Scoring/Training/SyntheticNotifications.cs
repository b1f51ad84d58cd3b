using MatchingService.Core.Policies;
using MatchingService.Scoring.Features;
using static MatchingService.Scoring.Features.FeatureCatalogue;

namespace MatchingService.Scoring.Training;

/// <summary>
/// Made-up notifications that follow the five effect sizes in section 2.1 of the paper. It gives no size for the other
/// features, so they have no effect here. How the features are distributed is our own choice.
/// </summary>
internal static class SyntheticNotifications
{
    public const double MeanRate = 0.0343;

    // The chance halves at this distance, which makes notifications within 3 km 20% more effective than the rest.
    private const double HalvingKm = 46;

    private const int Count = FirstReleaseCount;

    private static IReadOnlyList<string> Names { get; } = [.. FeatureCatalogue.Names.Take(Count)];

    /// <summary>Rows labelled with their chance of action.</summary>
    public static TrainingTable WithChances(int count, ulong seed)
    {
        var table = new TrainingTable(Names, new float[count * Count], new float[count]);
        for (var row = 0; row < count; row++)
        {
            var draws = new Draws(seed, (ulong)row, day: 0);
            Describe(table.Row(row), ref draws);
            table.Labels[row] = (float)RelativeChance(table.Row(row));
            HideOptionalValues(table.Row(row), ref draws);
        }

        var scale = MeanRate / table.Labels.Average();
        return table with { Labels = [.. table.Labels.Select(chance => (float)(chance * scale))] };
    }

    /// <summary>Rows labelled 1 or 0, as real feedback is.</summary>
    public static TrainingTable WithOutcomes(int count, ulong seed)
    {
        var table = WithChances(count, seed);
        return table with
        {
            Labels =
            [
                .. table.Labels.Select((chance, row) => new Draws(seed, (ulong)row, day: 1).Next() < chance ? 1f : 0f),
            ],
        };
    }

    private static double RelativeChance(ReadOnlySpan<float> row)
    {
        const double weekly = 30 / 7.0;
        var engagement = 1 + (0.43 * (row[ActiveDays30d] - weekly) / (30 - weekly));
        var newUser = row[TenureDays] < 365 ? 1.35 : 1;
        var older = row[Age] > 30 ? 1.22 : 1;
        var nearby = 1 / (1 + (row[DistanceKm] / HalvingKm));
        var rested = row[DaysSinceNotified] <= 60 ? 1 : 1.12;
        return engagement * newUser * older * nearby * rested;
    }

    private static void Describe(Span<float> row, ref Draws draws)
    {
        for (var feature = 0; feature < Count; feature++)
        {
            row[feature] = draws.NextIndex((int)FeatureCatalogue.Features[feature].UsualMaximum + 1);
        }

        row[Age] = 18 + draws.NextIndex(48);
        row[City] = CityCode($"City {draws.NextIndex(12)}");
        row[DistanceKm] = (float)(draws.Next() < 0.9 ? 15 * draws.Next() : 15 + (45 * draws.Next()));
        row[RecipientActionRate] = (float)(2 * MeanRate * draws.Next());
        if (draws.Next() < 0.15)
        {
            row[DaysSinceNotified] = row[RecentAction] = float.NaN;
        }
    }

    // A value is hidden after it has had its effect, so a model learns to treat a donor without it as an average one.
    private static void HideOptionalValues(Span<float> row, ref Draws draws)
    {
        var share = draws.Next() < 0.1 ? 1 : 0.15;
        foreach (
            var feature in (ReadOnlySpan<int>)
                [Age, City, FriendCount, HubViews30d, ActiveDays30d, TenureDays, RecipientActionRate]
        )
        {
            row[feature] = draws.Next() < share ? float.NaN : row[feature];
        }
    }
}
