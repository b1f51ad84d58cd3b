using System.CommandLine;

namespace MatchingService.Api.Commands;

internal static class SimulateCommand
{
    public static Command Create() => new("simulate");
}
