using System.CommandLine;
using System.Globalization;
using System.Numerics;
using MatchingService.Core;

namespace MatchingService.Api.Commands.Simulate;

/// <summary>
/// Declares and reads the flags of <c>simulate</c>. A bad value is refused with its flag and with what would do.
/// </summary>
internal static class SimulateFlags
{
    public static Option<T> Flag<T>(
        this Command command,
        Option<T> option,
        string description,
        string? valueName = null
    )
    {
        option.Description = description;
        option.HelpName = valueName;
        command.Add(option);
        return option;
    }

    public static Option<string?> Flag(this Command command, string name, string valueName, string description) =>
        command.Flag(new Option<string?>(name), description, valueName);

    public static BadInputException Refuse(this Option option, string text, string expected) =>
        new($"{option.Name} must be {expected}, but is \"{text}\".");

    /// <summary>The flag's value, or null where it is not given.</summary>
    public static T? Number<T>(this ParseResult parsed, Option<string?> option, T least, T most)
        where T : struct, INumber<T> => parsed.GetValue(option) is { } text ? option.Number(text, least, most) : null;

    public static T Number<T>(this Option option, string text, T least, T most)
        where T : struct, INumber<T> =>
        T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && value >= least
        && value <= most
            ? value
            : throw option.Refuse(
                text,
                $"a {(typeof(T) == typeof(double) ? "" : "whole ")}number from {least} to {most}"
            );

    /// <summary>The flag's value, or null where it is not given.</summary>
    public static T? Choice<T>(this ParseResult parsed, Option<string?> option)
        where T : struct, Enum => parsed.GetValue(option) is { } text ? option.Choice<T>(text) : null;

    public static T Choice<T>(this Option option, string text)
        where T : struct, Enum => EnumText.Parse<T>(text) ?? throw option.Refuse(text, EnumText.Expected<T>());

    /// <summary>
    /// The distinct values of a flag that takes them with commas between, or null where it is not given.
    /// </summary>
    public static T[]? List<T>(this ParseResult parsed, Option<string?> option, Func<string, T> read) =>
        parsed.GetValue(option) is { } text
            ? [.. text.Split(',', StringSplitOptions.TrimEntries).Select(read).Distinct()]
            : null;
}
