using System.CommandLine;

namespace MatchingService.Api.Commands;

internal static class DemoCommand
{
    public static Command Create() => new("demo");
}
