using System.Text.RegularExpressions;
using MatchingService.Api.Commands;

namespace MatchingService.Api.Tests.Releases.Interface;

/// <summary>Reads commands, arguments, flags and their choices from the help, as <c>help.txt</c> holds it.</summary>
internal static partial class CommandParts
{
    /// <summary>Today's help of a command, and of every command under it.</summary>
    public static async Task<string> Help(params string[] command)
    {
        using var output = new StringWriter();
        await CommandLine.RunAsync([.. command, "--help"], output, TextWriter.Null);
        var help = $"$ {string.Join(' ', ["matching", .. command])}\n{output}\n";
        foreach (var name in Subcommands().Match(help).Groups["name"].Captures.Select(capture => capture.Value))
        {
            help += await Help([.. command, name]);
        }

        return help;
    }

    public static IEnumerable<InterfacePart> Of(string help) =>
        Page().Matches(help).SelectMany(page => OfCommand(page.Groups["command"].Value, page.Value));

    private static IEnumerable<InterfacePart> OfCommand(string command, string page)
    {
        yield return new(command, null, Direction.Input);

        // Arguments go by position. The usage line puts an optional one in square brackets.
        foreach (var (position, argument) in Argument().Matches(Usage().Match(page).Value).Index())
        {
            yield return new($"{command} argument {position + 1}", command, Direction.Input)
            {
                Required = !argument.Groups["optional"].Success,
            };
        }

        foreach (Match flag in Flag().Matches(page))
        {
            var value = flag.Groups["value"];
            var choices = value.Value.Contains('|') ? value.Value.ToLowerInvariant().Split('|') : [];
            foreach (var name in flag.Groups["name"].Captures.Select(alias => $"{command} {alias}"))
            {
                yield return new(name, command, Direction.Input)
                {
                    Type = value.Success ? "value" : "switch",
                    Required = flag.Groups["required"].Success,
                };
                foreach (var choice in choices)
                {
                    yield return new($"{name}={choice}", name, Direction.Input);
                }
            }
        }
    }

    [GeneratedRegex(@"^\$ (?<command>.*)\n(?:(?!\$ ).*\n)*", RegexOptions.Multiline)]
    private static partial Regex Page();

    [GeneratedRegex(@"^Commands:\n(?:  (?<name>[a-z-]+).*\n)+", RegexOptions.Multiline)]
    private static partial Regex Subcommands();

    [GeneratedRegex(@"Usage:\n.*")]
    private static partial Regex Usage();

    [GeneratedRegex(@"(?<optional>\[)?<[^>]+>")]
    private static partial Regex Argument();

    [GeneratedRegex(
        @"^  (?:(?<name>-[\w?-]+)(?:, )?)+(?: <(?<value>[^>]+)>)?(?<required> \(REQUIRED\))?",
        RegexOptions.Multiline
    )]
    private static partial Regex Flag();
}
