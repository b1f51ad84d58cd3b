using System.Text.Json;
using MatchingService.Core;
using MatchingService.Scoring.Training;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Models;

/// <summary>Which notifications to judge on. Every field may be left out.</summary>
/// <example>{"from": "2020-01-01"}</example>
internal sealed record EvaluationBody
{
    /// <summary>All regions unless given.</summary>
    /// <example>default</example>
    public string? Region { get; init; }

    /// <summary>
    /// The first date of notification. Unless given, the first after those that either model was fitted to here.
    /// </summary>
    /// <example>2020-01-01</example>
    public DateOnly? From { get; init; }

    /// <summary>The last date of notification.</summary>
    /// <example>2099-12-31</example>
    public DateOnly? To { get; init; }
}

/// <summary>A model beside the active one, on the same mature notifications.</summary>
/// <param name="From">The first date among them.</param>
/// <param name="To">The last.</param>
/// <param name="Rows">How many they are.</param>
/// <param name="Actions">How many of them were credited with an action.</param>
/// <param name="Trained">The model that was asked about. Its constant is these rows' own action rate.</param>
/// <param name="Active">The active model. Null where it gives no probability for some rows.</param>
/// <param name="Warnings">Reasons to doubt the comparison.</param>
internal sealed record ModelEvaluation(
    string ModelId,
    DateOnly From,
    DateOnly To,
    int Rows,
    int Actions,
    Evaluation Trained,
    Evaluation? Active,
    string ActiveModelId,
    IReadOnlyList<string> Warnings
);

/// <summary>Judges a stored model as a training judges its own.</summary>
internal sealed class ModelEvaluator(MatchingDb db, ModelRegistry models, TrainingRows rows)
{
    private const int FewActions = 100;

    /// <exception cref="BadInputException">There is nothing to judge on, or the model cannot score it.</exception>
    public async Task<ModelEvaluation> EvaluateAsync(string id, EvaluationBody request, CancellationToken cancellation)
    {
        var active = await models.GetActiveAsync(db, cancellation);
        using var model = await ModelRegistry.LoadAsync(db, id, cancellation);
        var origins = await OriginsAsync([id, active.Id], cancellation);
        var wanted = new TrainingBody
        {
            Features = model.Features.Names,
            Region = request.Region,
            From = request.From ?? origins.Max(origin => origin.HeldOutFrom),
            To = request.To,
        };
        var sample = await rows.ReadAsync(wanted, active.Model, cancellation);
        var table = sample.Table;
        if (table.Actions == 0 || table.Actions == table.Count)
        {
            var since = wanted.From is { } from ? $" from {from:O} on" : "";
            throw new BadInputException(
                $"There are {table.Count} mature notifications{since}, {table.Actions} with action. "
                    + "An evaluation needs some with action and some without."
            );
        }

        var weights = new double[table.Count];
        if (!model.Predict(table.Values, weights))
        {
            throw new BadInputException(
                $"The model gives no probability for {weights.Count(double.IsNaN)} of the {table.Count} notifications."
            );
        }

        var rate = (double)table.Actions / table.Count;
        var activeScoresAll = !sample.ActiveWeights.Exists(double.IsNaN);
        var first = table.Days!.Min();
        return new ModelEvaluation(
            id,
            first,
            table.Days!.Max(),
            table.Count,
            table.Actions,
            Evaluation.Of(weights, table.Labels, rate),
            activeScoresAll ? Evaluation.Of([.. sample.ActiveWeights], table.Labels, rate) : null,
            active.Id,
            [
                .. origins.Select(origin => origin.WarningFor(first)).OfType<string>(),
                .. Warnings(sample, activeScoresAll),
            ]
        );
    }

    private static IEnumerable<string> Warnings(TrainingSample sample, bool activeScoresAll)
    {
        var table = sample.Table;
        var absent = table
            .Features.Where(
                (_, column) => Enumerable.Range(0, table.Count).All(row => float.IsNaN(table.Row(row)[column]))
            )
            .ToList();
        if (absent.Count > 0)
        {
            yield return $"None of these notifications has a value for {string.Join(", ", absent)}.";
        }

        if (sample.Share < 1)
        {
            yield return FormattableString.Invariant(
                $"An even sample was used: {sample.Share:0.###%} of the notifications."
            );
        }

        if (sample.GapWarning is { } gaps)
        {
            yield return gaps;
        }

        if (!activeScoresAll)
        {
            yield return "The active model gives no probability for some rows, so it is not compared.";
        }

        if (table.Actions < FewActions)
        {
            yield return $"There are only {table.Actions} actions, so small differences may be chance.";
        }
    }

    private async Task<List<Origin>> OriginsAsync(string[] ids, CancellationToken cancellation)
    {
        var stored = await db
            .Models.Where(model => ids.Contains(model.Id) && model.Source != ModelSource.Starter)
            .OrderBy(model => model.Id)
            .Select(model => new
            {
                model.Id,
                model.CreatedAt,
                model.Report,
            })
            .ToListAsync(cancellation);
        return stored.ConvertAll(model => new Origin(
            model.Id,
            DateOnly.FromDateTime(model.CreatedAt.UtcDateTime),
            JsonSerializer.Deserialize<TrainingReport>(model.Report ?? "null", StoredJson.Options)?.Holdout?.From
        ));
    }

    /// <param name="HeldOutFrom">Null for an upload, and where the holdout was drawn at random.</param>
    private sealed record Origin(string Id, DateOnly StoredOn, DateOnly? HeldOutFrom)
    {
        public string? WarningFor(DateOnly firstJudged)
        {
            var unseenFrom = HeldOutFrom ?? StoredOn;
            return firstJudged < unseenFrom
                ? $"Model '{Id}' may have learnt from notifications before {unseenFrom:O}, which would flatter it. "
                    + "Set from to a date after those that it was trained on."
                : null;
        }
    }
}
