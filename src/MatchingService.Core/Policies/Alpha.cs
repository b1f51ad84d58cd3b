using System.Globalization;

namespace MatchingService.Core.Policies;

/// <summary>
/// The scale of <c>nadaplp</c>: a number in (0, 1], or 1/D or 1/(2D) for the greatest donor degree D.
/// </summary>
internal sealed record Alpha
{
    public const string Expected = "a number above 0 and at most 1, \"1/D\" or \"1/(2D)\"";

    private Alpha(double factor, bool perDegree)
    {
        Factor = factor;
        PerDegree = perDegree;
    }

    public double Factor { get; }

    public bool PerDegree { get; }

    public static Alpha? From(double value) => value is > 0 and <= 1 ? new Alpha(value, perDegree: false) : null;

    public static Alpha? Parse(string text) =>
        text.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant() switch
        {
            "1/D" => new Alpha(1, perDegree: true),
            "1/(2D)" or "1/2D" => new Alpha(0.5, perDegree: true),
            var number => double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                ? From(value)
                : null,
        };

    /// <summary>A largest valid α to four decimals, rounded so that what is shown is valid too.</summary>
    public static double RoundDown(double alpha) =>
        Math.Round(alpha * (1 + 1e-9), alpha < 0.001 ? 8 : 4, MidpointRounding.ToZero);

    public double For(int maxDegree) => PerDegree ? Factor / Math.Max(1, maxDegree) : Factor;

    public override string ToString() =>
        !PerDegree ? Factor.ToString(CultureInfo.InvariantCulture)
        : Factor == 1 ? "1/D"
        : "1/(2D)";
}
