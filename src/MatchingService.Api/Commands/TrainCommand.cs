using System.CommandLine;

namespace MatchingService.Api.Commands;

internal static class TrainCommand
{
    public static Command Create() => new("train");
}
