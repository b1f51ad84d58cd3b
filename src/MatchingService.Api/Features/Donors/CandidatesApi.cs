using System.Text.Json;
using MatchingService.Api.Http;
using MatchingService.Core.Capacity;
using MatchingService.Core.Day;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning.Priced.Policies;
using MatchingService.Core.Policies;
using MatchingService.Engine;
using MatchingService.Engine.Models;
using MatchingService.Engine.Planning;
using MatchingService.Engine.Rules;
using MatchingService.Engine.Runs;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Records;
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
        DayPreview preview,
        RecentResponses responses,
        EngineOptions options,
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
            cancellation,
            only: new(recipient => DayPart.MayReach(donor, recipient, region)) { Responses = responses }
        );
        var arm = day.Arms[day.ArmOf(id)].Name;
        var prices = await PlanStore.PricesAsync(db, region.Id, day.Experiment?.Id, arm, cancellation);
        var isNotNeeded = await preview.IsNotNeededAsync(region, day.Date, id, cancellation);
        donor = isNotNeeded is null ? donor : Turn.Waived(donor, day.Date);
        using var edges = new EdgeBlock(day, [donor]);

        // A cap is a reason where it bars all that this donor's own recipients collect.
        var products = edges.Recipients(0).ToArray().Select(recipient => day.Recipients[recipient].Product).ToList();
        var rules = products.Count > 0 ? new RegionRules(region, products) : day.Rules;
        var dates = donor.VisitDatesOn(rules, day.Date);
        var value = day.Values.Of(donor.BloodType);
        var slotPrices = await PlanStore.SlotPricesAsync(db, region.Id, day.Experiment?.Id, arm, cancellation);
        var book = new SlotBook(SlotCalendars.OfToday(day).Real);
        var dateDraw = Chooser.DateDraw((ulong)options.Seed, Draws.Hash(id), day.Date.DayNumber);
        var items = new List<Candidate>();
        foreach (var (edge, recipient) in edges.Recipients(0).ToArray().Index())
        {
            var recipientId = day.Recipients[recipient].Id;
            var weight = edges.Weights(0)[edge];
            var offset = book.DateFor(recipient, dates, dateDraw);
            DateOnly? visitDate = offset == SlotBook.NoDate ? null : day.Visits.Window.From.AddDays(offset);
            var slotsPerWeight =
                region.SlotsPerAction * (visitDate is { } on ? day.Visits.FillOn(recipient, on).Yield : 1);
            double? price = prices.TryGetValue(recipientId, out var known) ? known : null;
            var slotPrice = slotPrices
                .FirstOrDefault(slot => slot.RecipientId == recipientId && slot.Date == visitDate)
                ?.Price;
            var isFull = day.Open[recipient] && !book.HasRoom[recipient];
            items.Add(
                new Candidate(
                    recipientId,
                    edges.DistancesKm(0)[edge],
                    weight,
                    day.Open[recipient] && !isFull,
                    price,
                    price is null
                        ? null
                        : CapPrices.ScoreOf(price.Value, slotPrice ?? 0, slotsPerWeight, value.At(recipient), weight),
                    visitDate,
                    isFull,
                    slotPrice,
                    day.Recipients[recipient].Product,
                    value.At(recipient),
                    donor.IsAtCap(rules, day.Recipients[recipient].Product, day.Date)
                )
            );
        }

        var unscored = edges
            .Unscored(0)
            .Select(edge => new UnscoredCandidate(
                day.Recipients[edge.Recipient].Id,
                [.. edges.FeaturesAtFault(0, edge).Select(feature => feature.Name)]
            ));
        var isPassedOver = isNotNeeded is true && items.Exists(item => item.Available);
        var reason = donor.WhyNotDue(rules, day.Date) ?? (isPassedOver ? SkipReason.NotNeeded : null);
        return TypedResults.Ok(
            new Candidates(
                [.. items.OrderByDescending(item => item.Score ?? item.Weight).ThenBy(item => item.DistanceKm)],
                Next: null,
                day.Date,
                Due: reason is null,
                JsonNamingPolicy.CamelCase.ConvertName(reason?.ToString() ?? "Due"),
                donor.NextDueOn(rules, day.Date),
                day.Experiment is null ? null : arm,
                day.ArmModels.IdFor(id),
                day.Values.Of(donor.BloodType, Product.Whole),
                [.. unscored]
            )
        );
    }
}

/// <summary>A donor's edges today.</summary>
/// <param name="Next">Always null: the list is whole.</param>
/// <param name="Reason">
/// <c>due</c>, or the first that holds of <c>optedOut</c>, <c>deferred</c>, <c>paused</c>, <c>unreachable</c>, <c>age</c>,
/// <c>donationInterval</c>, <c>yearlyCap</c>, <c>booked</c>, <c>appealsOnly</c>, <c>heldOut</c>, <c>notifiedRecently</c>,
/// <c>notDue</c>, <c>visitWeekdays</c> and <c>notNeeded</c>.
/// </param>
/// <param name="NextDueOn">The first day on which none of those holds but <c>notNeeded</c>; null where one holds for good.</param>
/// <param name="Value">What an action by a donor of this blood group is worth, by the stock of red cells. 1 is neutral.</param>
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
/// (Value + price − 1 − slots for each weight × slot price) × weight, by which <c>priced</c> ranks the available recipients.
/// </param>
/// <param name="VisitDate">The one of those dates that a run would invite the donor to; null where none suits.</param>
/// <param name="Full">Whether it is open on such a date, and all of those are full, or take no more today.</param>
/// <param name="SlotPrice">What one more slot on the visit date is worth; null where slots do not bind.</param>
/// <param name="Product">What it collects.</param>
/// <param name="Value">What an action by this donor is worth there, by the stock of that product. 1 is neutral.</param>
/// <param name="AtYearlyCap">Whether the yearly cap of that product bars the donor on all of those dates.</param>
internal sealed record Candidate(
    string RecipientId,
    double DistanceKm,
    double Weight,
    bool Available,
    double? Price,
    double? Score,
    DateOnly? VisitDate,
    bool Full,
    double? SlotPrice,
    Product Product,
    double Value,
    bool AtYearlyCap
);

/// <summary>An edge with no weight.</summary>
/// <param name="Features">The features whose values are at fault.</param>
internal sealed record UnscoredCandidate(string RecipientId, IReadOnlyList<string> Features);
