using System.Text.Json;
using MatchingService.Api.Http;
using MatchingService.Engine.Models;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Models;

internal static class EvaluationApi
{
    /// <summary>Set a model beside the active one, on mature notifications</summary>
    /// <remarks>
    /// Answers the fields of a training's <c>holdout</c>, and stores nothing. Judge only on dates that neither model
    /// has learnt from: for an upload, give <c>from</c>.
    /// </remarks>
    /// <param name="id" example="starter">The model's id.</param>
    /// <param name="region">In place of the body's field.</param>
    /// <param name="from">In place of the body's field.</param>
    /// <param name="to">In place of the body's field.</param>
    /// <response code="422">There is no mature feedback to judge on, or the model cannot score it.</response>
    public static async Task<
        Results<Ok<ModelEvaluation>, NotFound<ProblemDetails>, UnprocessableEntity<ProblemDetails>, ValidationProblem>
    > EvaluateModel(
        string id,
        EvaluationBody? body,
        string? region,
        DateOnly? from,
        DateOnly? to,
        MatchingDb db,
        ModelEvaluator evaluator,
        CancellationToken cancellation
    )
    {
        var request = new EvaluationBody
        {
            Region = body?.Region ?? region,
            From = body?.From ?? from,
            To = body?.To ?? to,
        };
        var errors = await new FieldErrors()
            .Dates(request.From, request.To)
            .RegionAsync(db, request.Region, cancellation);
        if (errors.Any)
        {
            return errors.ToProblem();
        }

        return await db.Models.AnyAsync(model => model.Id == id, cancellation)
            ? TypedResults.Ok(await evaluator.EvaluateAsync(id, request, cancellation))
            : Problems.NotFound("model", id);
    }

    /// <summary>Score rows of features with a model</summary>
    /// <remarks>
    /// The rows get the weights that runs would give them. Use it to check an export against its source.
    /// </remarks>
    /// <param name="id" example="starter">The model's id.</param>
    public static async Task<Results<Ok<Scores>, NotFound<ProblemDetails>, ValidationProblem>> ScoreRows(
        string id,
        ScoreBody body,
        MatchingDb db,
        ModelRegistry models,
        CancellationToken cancellation
    )
    {
        if (body.Validate() is { Any: true } invalid)
        {
            return invalid.ToProblem();
        }

        if (!await db.Models.AnyAsync(model => model.Id == id, cancellation))
        {
            return Problems.NotFound("model", id);
        }

        var model = (await models.GetAsync(db, id, cancellation)).Model;
        var given = new GivenRows(model.Features, body.Rows);
        if (given.Errors.Any)
        {
            return given.Errors.ToProblem();
        }

        var weights = new double[body.Rows.Count];
        model.Predict(given.Values, weights);
        return TypedResults.Ok(
            new Scores(
                [.. weights.Select(weight => double.IsNaN(weight) ? (double?)null : weight)],
                [.. given.Warnings()]
            )
        );
    }
}

/// <summary>Rows to score.</summary>
/// <example>{"rows": [{"age": 30, "distanceKm": 2.5}]}</example>
internal sealed record ScoreBody
{
    /// <summary>
    /// Each row's values by feature. One that is null or left out is missing. A city or a category is its text, or
    /// its code as a number.
    /// </summary>
    public required IReadOnlyList<IReadOnlyDictionary<string, JsonElement>> Rows { get; init; }

    public FieldErrors Validate() =>
        new FieldErrors()
            .Require(
                Rows.Count <= Limits.MaxBatchSize,
                "rows",
                $"must have at most {Limits.MaxBatchSize} items, not {Rows.Count}"
            )
            .Require(Rows.All(row => row is not null), "rows", "must not hold null items");
}

/// <summary>What a model says of some rows.</summary>
/// <param name="Weights">One for each row; null where the model gives no probability.</param>
/// <param name="Warnings">Which of the model's features no row gave, and which given ones it does not use.</param>
internal sealed record Scores(IReadOnlyList<double?> Weights, IReadOnlyList<string> Warnings);
