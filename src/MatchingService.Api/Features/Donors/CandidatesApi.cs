using System.Text.Json;
using MatchingService.Api.Http;
using MatchingService.Engine.Models;
using MatchingService.Engine.Planning;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Donors;

internal static class CandidatesApi
{
    /// <summary>See a donor's edges, and why they are or are not due</summary>
    /// <remarks>
    /// The compatible recipients in range, best first. A donor who is not due is scored as on their next due day.
    /// </remarks>
    /// <param name="id" example="donor-1">The donor's id.</param>
    public static async Task<Results<Ok<Candidates>, NotFound<ProblemDetails>>> GetCandidates(
        string id,
        MatchingDb db,
        ServiceClock clock,
        ModelRegistry models,
        CancellationToken cancellation
    )
    {
        var region = await db.Regions.SingleOrDefaultAsync(
            region => db.Donors.Any(donor => donor.Id == id && donor.RegionId == region.Id),
            cancellation
        );
        if (region is null || await DonorReader.OneAsync(db, id, cancellation) is not { } donor)
        {
            return Problems.NotFound("donor", id);
        }

        var day = await RegionDay.LoadAsync(
            db,
            models,
            region,
            region.DateAt(await clock.NowAsync(cancellation)),
            cancellation
        );
        var arm = day.Arms[day.ArmOf(id)].Name;
        var prices = await PlanStore.PricesAsync(db, region.Id, day.Experiment?.Id, arm, cancellation);
        using var edges = new EdgeBlock(day, [donor]);
        var firstVisit = donor.FirstVisitOn(region, day.Date);
        var value = day.Values.Of(donor.BloodType);
        var slotPrices = await PlanStore.SlotPricesAsync(db, region.Id, day.Experiment?.Id, arm, cancellation);
        var items = new List<Candidate>();
        foreach (var (edge, recipient) in edges.Recipients(0).ToArray().Index())
        {
            var recipientId = day.Recipients[recipient].Id;
            var weight = edges.Weights(0)[edge];
            var visitDate = day.Visits.EarliestDate(recipient, firstVisit);
            double? price = prices.TryGetValue(recipientId, out var known) ? known : null;
            var slotPrice = slotPrices
                .FirstOrDefault(slot => slot.RecipientId == recipientId && slot.Date == visitDate)
                ?.Price;

            // A price is 1 plus the premium for fairness.
            var perAction = value + (price - 1) - (region.ShowRate * (slotPrice ?? 0));
            var isFull = day.Open[recipient] && day.Visits.EarliestDate(recipient, day.Visits.Window.From) is null;
            items.Add(
                new Candidate(
                    recipientId,
                    edges.DistancesKm(0)[edge],
                    weight,
                    day.Open[recipient] && !isFull,
                    price,
                    perAction * weight,
                    visitDate,
                    isFull,
                    slotPrice
                )
            );
        }

        var unscored = edges
            .Unscored(0)
            .Select(edge => new UnscoredCandidate(
                day.Recipients[edge.Recipient].Id,
                [.. edges.FeaturesAtFault(0, edge).Select(feature => feature.Name)]
            ));
        var reason = donor.WhyNotDue(region, day.Date);
        return TypedResults.Ok(
            new Candidates(
                [.. items.OrderByDescending(item => item.Score ?? item.Weight).ThenBy(item => item.DistanceKm)],
                Next: null,
                day.Date,
                Due: reason is null,
                JsonNamingPolicy.CamelCase.ConvertName(reason?.ToString() ?? "Due"),
                donor.NextDueOn(region, day.Date),
                day.Experiment is null ? null : arm,
                day.Model.Id,
                value,
                [.. unscored]
            )
        );
    }
}

/// <summary>A donor's edges today.</summary>
/// <param name="Next">Always null: the list is whole.</param>
/// <param name="Reason">
/// <c>due</c>, <c>notDue</c>, <c>optedOut</c>, <c>deferred</c>, <c>paused</c>, <c>donationInterval</c> or
/// <c>notifiedRecently</c>.
/// </param>
/// <param name="NextDueOn">Null for a donor who has opted out, or is deferred for good.</param>
/// <param name="Value">What an action by a donor of this blood group is worth, by the stock. 1 is neutral.</param>
/// <param name="Unscored">The edges that runs leave out, since the model gives them no probability.</param>
internal sealed record Candidates(
    IReadOnlyList<Candidate> Items,
    string? Next,
    DateOnly Date,
    bool Due,
    string Reason,
    DateOnly? NextDueOn,
    string? Arm,
    string ModelId,
    double Value,
    IReadOnlyList<UnscoredCandidate> Unscored
);

/// <summary>One edge.</summary>
/// <param name="Weight">The model's chance of a meaningful action.</param>
/// <param name="Available">Whether it is open, with room, on a date that today's notifications invite to.</param>
/// <param name="Price">The recipient's price in the latest <c>priced</c> plan; null under other policies.</param>
/// <param name="Score">
/// (Value + price − 1 − show rate × slot price) × weight, by which <c>priced</c> ranks the available recipients.
/// </param>
/// <param name="VisitDate">The first of those dates that suits the donor; null for none.</param>
/// <param name="Full">Whether it is open on such a date, and all of those are full.</param>
/// <param name="SlotPrice">What one more slot on the visit date is worth; null where slots do not bind.</param>
internal sealed record Candidate(
    string RecipientId,
    double DistanceKm,
    double Weight,
    bool Available,
    double? Price,
    double? Score,
    DateOnly? VisitDate,
    bool Full,
    double? SlotPrice
);

/// <summary>An edge with no weight.</summary>
/// <param name="Features">The features whose values are at fault.</param>
internal sealed record UnscoredCandidate(string RecipientId, IReadOnlyList<string> Features);
