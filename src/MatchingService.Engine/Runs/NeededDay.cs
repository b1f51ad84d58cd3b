using MatchingService.Core;
using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Core.Supply.Need;
using MatchingService.Engine.Planning;
using MatchingService.Engine.Snapshot;
using MatchingService.Engine.Supply;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>
/// A day under <c>volume: needed</c>, around the choice itself. The <see cref="NeedGate"/> names the donors, the usual
/// steps place them, and the day's counts and fair shares are then made those of the whole pool.
/// </summary>
internal sealed class NeededDay(MatchingDb db, RegionDay day, SlotCalendar today, PoolReader read, NeedGate gate)
{
    public const string LacksData =
        "volume is needed, but no group has fresh stock and flows, so all who were due were notified. "
        + "GET /metrics/supply says what is missing.";

    public AskedDonors Donors { get; } = new(db, day, gate, read.Pool.Purposes, read.Ids);

    public RunNeed Summary { get; } =
        new(
            day.Date,
            gate.Asked.Count,
            gate.Asked.Count(entry => Purposes.IsDrive(entry.Purpose)),
            (int)
                Math.Min(
                    Math.Round(read.Pool.Groups.Sum(group => group.InOneTurn)),
                    day.Region.DailyLimit ?? int.MaxValue
                ),
            (int)Math.Min(Math.Round(gate.UsualMessages.Sum()), day.Region.DailyLimit ?? int.MaxValue),
            [.. gate.Stocks.Select(GroupAsk.Of)]
        );

    /// <summary>Names the groups that were asked as under <c>all</c>; null where none was.</summary>
    public string? Warning =>
        gate.WithoutData.Count == 0
            ? null
            : $"There are no fresh stock and flows of {string.Join(", ", gate.WithoutData.Order().Select(NameOf))}, so those donors "
                + "were notified in their turns, as under volume: all. GET /metrics/supply says what is missing.";

    /// <param name="day">Its timing becomes fixed unless this gives null: the gate decides when, and no policy waits.</param>
    /// <returns>Null where no group has fresh stock and flows.</returns>
    public static async Task<NeededDay?> WorkOutAsync(
        MatchingDb db,
        RegionDay day,
        EngineOptions options,
        CancellationToken cancellation
    )
    {
        if (await RegionNeed.ReadAsync(db, day, cancellation) is not { } need)
        {
            return null;
        }

        day.Region.Timing = Timing.Fixed;
        var today = SlotCalendars.OfToday(day).Real;
        var purposes = new Purposes(today, Array.ConvertAll(day.RecipientFacts, recipient => recipient.IsEvent));
        var read = new PoolReader(db, day, need, today, purposes);
        await read.ReadAsync(2 * options.PlanSampleDonors, cancellation);
        return new(
            db,
            day,
            today,
            read,
            new(read.Pool, need.Stocks, need.Yield, (ulong)options.Seed, day.Date.DayNumber)
        );
    }

    public bool Asks(string donorId) => gate.Asked.Any(entry => read.Ids[entry.Donor.Number] == donorId);

    /// <summary>Call it once the asked donors have been matched.</summary>
    public void Settle(DayOutcome outcome)
    {
        read.Counts.Skipped[(int)SkipReason.NotNeeded] = read.Ids.Count - gate.Asked.Count;
        outcome.Widen(read.Counts);

        var (rand, rows) = (outcome.Baselines.Rand, day.LedgerRows);
        var ofAsked = rand.Sum();
        var shares = read.Shares.For([.. outcome.Picks.Totals.Select(total => total.Notifications)], today);
        for (var at = 0; at < rows; at++)
        {
            // Like a retry, a drive's part counts toward what rand would have matched, and toward nobody's share.
            var isDrive = Purposes.IsDrive(read.Pool.Purposes.Of(at % day.Recipients.Length));
            (rand[at], rand[rows + at]) = (shares[at], isDrive ? rand[at] : 0);
        }

        outcome.Picks.RandScale = ofAsked > 0 ? rand.Sum() / ofAsked : 1;
    }

    private static string NameOf((StockGroup? Group, Product Product) stock) =>
        stock.Group is { } known
            ? StockNames.Of(known, stock.Product)
            : $"{stock.Product.ToText()} for donors of unknown group";
}
