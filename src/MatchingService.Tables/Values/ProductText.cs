using System.Text.RegularExpressions;
using MatchingService.Core.Graphs;

namespace MatchingService.Tables.Values;

/// <summary>Blood products in their usual spellings, such as "Whole Blood", "FFP" and "apheresis platelets".</summary>
internal static partial class ProductText
{
    /// <returns>Null where the text names no product, or more than one.</returns>
    public static Product? Parse(ReadOnlySpan<char> text) =>
        text.Length > 60
            ? null
            : Method().Replace(Column.KeyOf(Volume().Replace(text.ToString(), "")), "") switch
            {
                "whole"
                or "wholeblood"
                or "wb"
                or "blood"
                or "vollblut"
                or "sangtotal"
                or "sangretotal"
                or "sanguetotal" => Product.Whole,
                "redcells" or "redcell" or "redbloodcells" or "rbc" or "prbc" or "packedredcells" => Product.Whole,
                "plasma" or "plasm" or "ffp" or "freshfrozenplasma" or "sourceplasma" or "convalescentplasma" =>
                    Product.Plasma,
                "platelets"
                or "platelet"
                or "plt"
                or "plts"
                or "sdp"
                or "thrombocytes"
                or "thrombozyten"
                or "plaquettes"
                or "plaquetas" => Product.Platelets,
                _ => null,
            };

    [GeneratedRegex("(apheresis|aphaeresis|pheresis|singledonor|donations?|spende)")]
    private static partial Regex Method();

    // "(WB)" or "450 ml" after the name.
    [GeneratedRegex(@"(?<=\w\s*)\(\s*(WB|FFP|SDP|PLT)\s*\)|[0-9]+\s*ml\b", RegexOptions.IgnoreCase)]
    private static partial Regex Volume();
}
