using System.CommandLine;
using MatchingService.Simulation.Hidden;

namespace MatchingService.Api.Commands.Simulate;

/// <summary>The flags of a closed loop that say how its donors behave, and how much blood is wanted.</summary>
internal sealed class SimulateWorld(Command command)
{
    private readonly Option<string?> loyalty = command.Flag(
        "--loyalty",
        "times",
        "In a closed loop, how many times as well a donor's usual site draws. 1 is none. [default: 1.5]"
    );

    private readonly Option<string?> bookingRate = command.Flag(
        "--booking-rate",
        "times",
        "In a closed loop, how often donors book, as a multiple of the starter model's rate. [default: 1]"
    );

    private readonly Option<string?> fatigue = command.Flag(
        "--fatigue",
        "share",
        "In a closed loop, what an unanswered message takes from the next one's chance. 0 is none. [default: 0.1]"
    );

    private readonly Option<string?> optOutRate = command.Flag(
        "--opt-out-rate",
        "share",
        "In a closed loop, the chance that a message makes its donor opt out. [default: 0.002]"
    );

    private readonly Option<string?> demand = command.Flag(
        "--demand",
        "times",
        "In a closed loop, the units wanted, as a multiple of those given unprompted. [default: 1.2]"
    );

    public Option[] Flags => [loyalty, bookingRate, fatigue, optOutRate, demand];

    public WorldOptions Read(ParseResult parsed, WorldOptions shape) =>
        shape with
        {
            Loyalty = parsed.Number(loyalty, 1.0, 10) ?? shape.Loyalty,
            BookingRate = parsed.Number(bookingRate, 0.01, 10) ?? shape.BookingRate,
            Fatigue = parsed.Number(fatigue, 0, 0.9) ?? shape.Fatigue,
            OptOutRate = parsed.Number(optOutRate, 0, 0.5) ?? shape.OptOutRate,
            Demand = parsed.Number(demand, 0.0, 10) ?? shape.Demand,
        };
}
