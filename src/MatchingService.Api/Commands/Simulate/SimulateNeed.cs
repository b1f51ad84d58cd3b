using System.CommandLine;
using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;
using MatchingService.Simulation.Synthetic;
using MatchingService.Storage.Records;
using MatchingService.Tables;

namespace MatchingService.Api.Commands.Simulate;

/// <summary>The flags of <c>simulate</c> that give a city, or the user's places, a region's settings of need.</summary>
internal sealed class SimulateNeed(Command command)
{
    private readonly Option<string?> visitDays = command.Flag(
        "--visit-days",
        "n",
        "Dates that a notification may invite to, for a city or files. [default: 1]"
    );
    private readonly Option<string?> slots = command.Flag(
        "--slots",
        "n",
        "Each recipient's slots on a date, for a city or files. [default: no limit]"
    );
    private readonly Option<string?> showRate = command.Flag(
        "--show-rate",
        "r",
        "Visits for each action, for a city or files. [default: 1]"
    );
    private readonly Option<string?> dailyLimit = command.Flag(
        "--daily-limit",
        "n",
        "The most notifications a day, for a city or files. [default: no limit]"
    );
    private readonly Option<string?> stock = command.Flag(
        "--stock",
        "O-=2,A+=9",
        "Days of stock by blood group, for a city or files."
    );
    private readonly Option<string?> targetStockDays = command.Flag(
        "--target-stock-days",
        "n",
        "The days of stock that have the value 1. [default: 6]"
    );

    public Option<string?>[] Flags => [visitDays, slots, showRate, dailyLimit, stock, targetStockDays];

    /// <returns>Null where none of the flags is given.</returns>
    public NeedOptions? Read(ParseResult parsed)
    {
        if (Flags.All(flag => parsed.GetValue(flag) is null))
        {
            return null;
        }

        var stockDays = new Dictionary<BloodGroup, double>();
        foreach (var entry in parsed.List(stock, text => text) ?? [])
        {
            var parts = entry.Split('=');
            if (
                parts is not [var name, var days]
                || BloodGroupText.Parse(name) is not { } group
                || stockDays.ContainsKey(group)
            )
            {
                throw stock.Refuse(entry, "a list that names each group once, such as O-=2,A+=9");
            }

            stockDays[group] = stock.Number(days, 0, StockLevel.MaxDays);
        }

        return new NeedOptions(
            parsed.Number(visitDays, 1, Region.MaxVisitDays) ?? 1,
            parsed.Number<double>(slots, 0.001, Recipient.MaxSlots),
            parsed.Number(showRate, 0.001, 10) ?? 1,
            parsed.Number(dailyLimit, 0, int.MaxValue),
            stockDays,
            parsed.Number(targetStockDays, 0.1, StockLevel.MaxDays) ?? StockValue.DefaultTargetDays
        );
    }
}
