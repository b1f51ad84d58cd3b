namespace MatchingService.Engine.Webhooks;

/// <summary>When a failed delivery is tried again, and when the service gives up on a receiver.</summary>
internal static class RetrySchedule
{
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(15);

    private const int Gone = 410;
    private const int TooManyRequests = 429;
    private const double Jitter = 0.1;

    /// <summary>They add up to about three days. The first are short, since an appeal cannot wait.</summary>
    private static readonly int[] WaitSeconds =
    [
        2,
        10,
        30,
        120,
        600,
        1_800,
        3_600,
        7_200,
        18_000,
        36_000,
        50_400,
        72_000,
        86_400,
    ];

    public static int Attempts => WaitSeconds.Length + 1;

    /// <param name="attempt">From 1.</param>
    /// <param name="asked">The receiver's <c>Retry-After</c>, which can lengthen the wait up to a day.</param>
    public static TimeSpan WaitAfter(int attempt, TimeSpan? asked)
    {
        var usual =
            WaitSeconds[Math.Min(attempt, WaitSeconds.Length) - 1] * (1 + (Jitter * Random.Shared.NextDouble()));
        return TimeSpan.FromSeconds(Math.Max(usual, Math.Min(asked?.TotalSeconds ?? 0, WaitSeconds[^1])));
    }

    /// <summary>How long every event of the webhook waits, since the receiver speaks of itself and not of one event.</summary>
    /// <returns>Null where it has not asked for that.</returns>
    public static TimeSpan? PauseAfter(int attempt, AttemptResult result) =>
        result switch
        {
            { Error: null } => null,
            { RetryAfter: { } asked } => TimeSpan.FromSeconds(Math.Clamp(asked.TotalSeconds, 0, WaitSeconds[^1])),
            { StatusCode: TooManyRequests } => WaitAfter(attempt, asked: null),
            _ => null,
        };

    /// <returns>Null where the webhook stays on.</returns>
    public static string? WhyTurnOff(int attempt, AttemptResult result) =>
        result.StatusCode == Gone ? "The receiver answered 410 Gone."
        : result.Error is not null && attempt >= Attempts
            ? $"An event could not be delivered in {Attempts} attempts. {result.Error}"
        : null;
}
