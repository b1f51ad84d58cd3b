namespace MatchingService.Core.Learning;

/// <summary>How many times as well a message does if it names the donor's usual site, all else being equal.</summary>
/// <remarks>
/// A history cannot show it, since donors return for many reasons that a message does not change. So it starts from a
/// prior, and only feedback moves it.
/// </remarks>
/// <param name="Error">The standard error of its logarithm.</param>
internal sealed record Loyalty(double Factor, double Error)
{
    // Another site where the donor gave may be their true usual one.
    private const double PowerWhereTheyGave = 0.4;

    public static Loyalty Prior { get; } = new(1.5, 0.3);

    /// <summary>No donor is taken to shun their own site.</summary>
    public double Of(Familiarity familiarity) =>
        familiarity switch
        {
            Familiarity.Usual => Math.Max(1, Factor),
            Familiarity.GaveHere => Math.Pow(Math.Max(1, Factor), PowerWhereTheyGave),
            _ => 1,
        };

    /// <summary>A step of Newton's method. Only donors who have a usual site are compared, since they are the keener.</summary>
    /// <param name="exposure">Each <see cref="Familiarity"/>'s expected actions but for loyalty, up to a common factor.</param>
    public Loyalty Refit(double[] actions, double[] exposure)
    {
        const int Usual = (int)Familiarity.Usual,
            Strange = (int)Familiarity.Strange;
        if (exposure[Usual] <= 0 || exposure[Strange] <= 0)
        {
            return Prior;
        }

        var both = actions[Usual] + actions[Strange];
        var share = Factor * exposure[Usual] / ((Factor * exposure[Usual]) + exposure[Strange]);
        var precision = 1 / (Prior.Error * Prior.Error);
        var gradient = actions[Usual] - (both * share) + (precision * Math.Log(Prior.Factor / Factor));
        var curvature = precision + (both * share * (1 - share));
        return new(Factor * Math.Exp(Math.Clamp(gradient / curvature, -0.5, 0.5)), 1 / Math.Sqrt(curvature));
    }
}
