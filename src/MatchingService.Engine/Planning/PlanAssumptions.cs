using System.Text.Json;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Planning;

/// <summary>What a plan is made for: its policy and model, each field that a rule reads, and those of fairness.</summary>
internal static class PlanAssumptions
{
    private static readonly string[] OfRegion = [.. RuleBook.Fields.OfRegion, nameof(Region.PeriodDays)];

    private static readonly string[] OfRecipient =
    [
        .. RuleBook.Fields.OfRecipient,
        nameof(Recipient.Id),
        nameof(Recipient.Priority),
    ];

    public static Dictionary<string, JsonElement> Of(RegionDay day, int arm)
    {
        IEnumerable<(string Name, object? Value)> assumed =
        [
            ("Policy", day.Arms[arm].Policy),
            ("Model", day.ArmModels.IdOf(arm)),
            .. OfRegion.Select(name => ($"Region.{name}", typeof(Region).GetProperty(name)!.GetValue(day.Region))),
            .. OfRecipient.Select(name =>
                ($"Recipient.{name}", (object?)day.Recipients.Select(typeof(Recipient).GetProperty(name)!.GetValue))
            ),
        ];
        return assumed.ToDictionary(
            one => one.Name,
            one => JsonSerializer.SerializeToElement(one.Value, StoredJson.Options)
        );
    }

    /// <summary>Only what the plan has on record counts, so a release that adds a rule keeps the stored plans.</summary>
    public static bool Hold(StoredPlan plan, RegionDay day, int arm)
    {
        var today = Of(day, arm);
        return plan.Assumptions.All(one =>
            today.TryGetValue(one.Key, out var value) && JsonElement.DeepEquals(one.Value, value)
        );
    }
}
