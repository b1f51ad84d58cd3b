namespace MatchingService.Core.Graphs;

/// <summary>
/// a_uv: what a unit of a donor's weight is worth at each recipient. It differs among them only where they collect
/// different products. The donors of one blood group share one.
/// </summary>
internal sealed class DonorValue
{
    private readonly double everywhere;

    private DonorValue(double everywhere, double[]? byRecipient) =>
        (this.everywhere, ByRecipient) = (everywhere, byRecipient);

    public static DonorValue One { get; } = new(1, null);

    /// <summary>Null where it is the same at all of them.</summary>
    public double[]? ByRecipient { get; }

    public static implicit operator DonorValue(double everywhere) => everywhere == 1 ? One : new(everywhere, null);

    public static DonorValue Of(double[] byRecipient) =>
        byRecipient.Distinct().Count() > 1 ? new DonorValue(double.NaN, byRecipient) : byRecipient.FirstOrDefault(1);

    public double At(int recipient) => ByRecipient is null ? everywhere : ByRecipient[recipient];
}
