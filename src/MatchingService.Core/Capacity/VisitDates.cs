using MatchingService.Core.Graphs;

namespace MatchingService.Core.Capacity;

/// <summary>
/// Which of a day's visit dates suit a donor, for each product. Dates count from 0, and each has a bit that is set
/// where it does not suit. So the default suits on every date.
/// </summary>
internal readonly record struct VisitDates(uint BarredForWhole, uint BarredForPlasma, uint BarredForPlatelets)
{
    public static VisitDates All => default;

    public bool AreAll => (BarredForWhole | BarredForPlasma | BarredForPlatelets) == 0;

    /// <summary>Whether some date that suits is followed by one that does not.</summary>
    public bool HaveGaps => HasGap(BarredForWhole) || HasGap(BarredForPlasma) || HasGap(BarredForPlatelets);

    /// <summary>The bits of the dates before one.</summary>
    public static uint Before(int date) => date >= 32 ? uint.MaxValue : (1u << Math.Max(0, date)) - 1;

    public bool Suits(Product product, int date) => date >= 32 || ((BarredFor(product) >> date) & 1) == 0;

    /// <summary>The bits of the dates that suit for none of some products.</summary>
    public uint BarredForAll(ReadOnlySpan<Product> products)
    {
        var barred = uint.MaxValue;
        foreach (var product in products)
        {
            barred &= BarredFor(product);
        }

        return barred;
    }

    private static bool HasGap(uint barred) => (barred & (barred + 1)) != 0;

    private uint BarredFor(Product product) =>
        product switch
        {
            Product.Plasma => BarredForPlasma,
            Product.Platelets => BarredForPlatelets,
            _ => BarredForWhole,
        };
}
