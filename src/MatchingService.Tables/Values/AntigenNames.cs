using System.Text.RegularExpressions;

namespace MatchingService.Tables.Values;

/// <summary>
/// The category under which each antigen, test and phenotype is kept. Case tells K from k, C from c, E from e and S from
/// s, and matters in no longer name.
/// </summary>
internal static partial class AntigenNames
{
    public const string Kell = "kell";
    public const string Cellano = "cellano";

    /// <summary>Each category, and then its other names.</summary>
    private static readonly string[][] All =
    [
        .. """
            kell K K1 KEL1 bigK
            cellano k K2 KEL2 littleK smallK
            C bigC
            c littleC smallC
            E bigE
            e littleE smallE
            S bigS
            s littleS smallS
            M
            N
            cw Cw
            fya Fya duffyA
            fyb Fyb duffyB
            jka Jka kiddA
            jkb Jkb kiddB
            kpa Kpa
            kpb Kpb
            lea Lea lewisA
            leb Leb lewisB
            lua Lua
            lub Lub
            cmv CMV antiCMV cytomegalovirus
            hbs HbS
            bombay bombayOh
            duffy
            kidd
            lewis
            mns MNS
            rhPhenotype
            phenotype extendedPhenotype redCellPhenotype antigenProfile
            """.Split('\n', StringSplitOptions.TrimEntries).Select(line => line.Split(' ')),
    ];

    private static readonly string[] Fillers =
    [
        "antigen",
        "ag",
        "status",
        "type",
        "typing",
        "result",
        "blood",
        "group",
        "igg",
        "phenotype",
    ];

    private static readonly string[] Systems = ["rh", "kell", "duffy", "kidd", "lewis", "mns"];

    /// <summary>The category that a header such as "K antigen", "Rh (c)" or "Fy(a)" names; null for none.</summary>
    public static string? CategoryOf(string header)
    {
        var words = NonWord().Split(header).Where(word => word.Length > 0).ToList();
        var named = words.Except(Fillers, StringComparer.OrdinalIgnoreCase).ToList();
        return Find(words) ?? Find(named) ?? Find(named.Except(Systems, StringComparer.OrdinalIgnoreCase));
    }

    /// <summary>Whether the header names its antigen by one letter, whose case decides which it is.</summary>
    public static bool DependsOnCase(string header) =>
        CategoryOf(header.ToLowerInvariant()) != CategoryOf(header.ToUpperInvariant());

    /// <summary>Whether a category holds a phenotype, and not one result.</summary>
    public static bool IsPhenotype(string category) =>
        category is "duffy" or "kidd" or "lewis" or "mns" or "rhPhenotype" or "phenotype";

    public static string[] NamesOf(string category) => Array.Find(All, names => names[0] == category) ?? [category];

    private static string? Find(IEnumerable<string> words)
    {
        var name = string.Concat(words);
        var comparer = name.Length == 1 ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        return Array.Find(All, names => names.Contains(name, comparer))?[0];
    }

    [GeneratedRegex(@"[^\p{L}\p{N}]+")]
    private static partial Regex NonWord();
}
