using System.Text.Json;

namespace MatchingService.Storage.Records;

/// <summary>
/// The plan that an arm last played: prices for tomorrow's warm start, or the pre-matches of one of the paper's
/// programs.
/// </summary>
internal sealed class StoredPlan
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required string RegionId { get; init; }

    public string? ExperimentId { get; init; }

    public required string Arm { get; init; }

    /// <summary>The policy, model and fields that it was made for, by name. It holds only while they stay the same.</summary>
    public required IReadOnlyDictionary<string, JsonElement> Assumptions { get; init; }

    public required string[] RecipientIds { get; init; }

    public double[]? Prices { get; init; }

    /// <summary>The price of each recipient's date whose slots bind.</summary>
    public IReadOnlyList<SlotPrice>? SlotPrices { get; init; }

    /// <summary>
    /// The chances of being open that it assumes, at [day × recipients + recipient]. Null for prices that serve one
    /// day, and for a plan that the first release stored.
    /// </summary>
    public double[]? Availability { get; init; }

    /// <summary>Null unless its prices may serve later days too.</summary>
    public HeldPrices? Held { get; init; }

    public required PlanSummary Summary { get; init; }

    public Dictionary<string, double>? PricesByRecipient() =>
        Prices is null ? null : RecipientIds.Zip(Prices).ToDictionary();
}

/// <summary>
/// One donor's pre-matches, as parallel arrays. Recipients are positions in <see cref="StoredPlan.RecipientIds"/>.
/// </summary>
internal sealed class PlannedDonor
{
    public Guid PlanId { get; init; }

    public required string DonorId { get; init; }

    public required int[] Days { get; init; }

    public required int[] Recipients { get; init; }

    public required double[] Probabilities { get; init; }
}

/// <param name="Price">What one more slot there is worth, in value × weight.</param>
internal sealed record SlotPrice(string RecipientId, DateOnly Date, double Price);
