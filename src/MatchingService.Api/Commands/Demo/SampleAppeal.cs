namespace MatchingService.Api.Commands.Demo;

/// <summary>An appeal in the demo's city.</summary>
/// <param name="Day">Days after the demo's first.</param>
internal sealed record SampleAppeal(string Id, int Day, object Body)
{
    /// <summary>The first finds enough donors. The second is for a rare group, and shows a shortfall.</summary>
    public static IReadOnlyList<SampleAppeal> All { get; } =
    [
        new(
            "surgery",
            18,
            new
            {
                RecipientId = "bank-2",
                Actions = 5,
                BloodTypes = new[] { "A+" },
            }
        ),
        new(
            "trauma",
            SampleData.Days - 1,
            new
            {
                RecipientId = "bank-1",
                Actions = 4,
                BloodTypes = new[] { "O-" },
                RadiusKm = 6,
            }
        ),
    ];
}
