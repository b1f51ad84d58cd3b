namespace MatchingService.Benchmarks;

/// <summary>A time beside its baseline, as a line of a table.</summary>
internal sealed record Figure(string Measure, double Seconds, double Against, string Target, bool Reached)
{
    public static string Header => $"{"Measure", -54}{"Seconds", 9}{"Against", 9}{"Ratio", 8}  Target";

    public static Figure AtMost(string measure, double seconds, double against, double most) =>
        new(measure, seconds, against, $"at most {most}", seconds <= most * against);

    public override string ToString() =>
        $"{Measure, -54}{Seconds, 9:F3}{Against, 9:F3}{Seconds / Against, 7:F2}×  {Target}{(Reached ? "" : ": MISSED")}";
}
