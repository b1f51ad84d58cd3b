namespace MatchingService.Simulation.Reports;

/// <summary>A linear scale that starts and ends on round numbers.</summary>
internal sealed record Axis(string Title, double Least, double Greatest, double Step, string Format)
{
    public IEnumerable<double> Ticks =>
        Enumerable.Range(0, (int)Math.Round((Greatest - Least) / Step) + 1).Select(tick => Least + (tick * Step));

    public static Axis Covering(string title, IEnumerable<double> values, string format = "0.########")
    {
        var all = values.DefaultIfEmpty().ToList();
        var least = all.Min();
        var greatest = all.Max();
        if (greatest - least <= 1e-6 * greatest)
        {
            least = 0;
            greatest = greatest > 0 ? greatest : 1;
        }

        var rough = (greatest - least) / 6;
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step =
            power
            * (rough / power) switch
            {
                <= 1 => 1,
                <= 2 => 2,
                <= 5 => 5,
                _ => 10,
            };
        return new Axis(
            title,
            step * Math.Floor((least / step) + 1e-9),
            step * Math.Ceiling((greatest / step) - 1e-9),
            step,
            format
        );
    }

    /// <summary>Where a value lies, from 0 at the axis's start to 1 at its end.</summary>
    public double Share(double value) => (value - Least) / (Greatest - Least);

    public string Label(double tick) => tick.ToString(Format, System.Globalization.CultureInfo.InvariantCulture);
}
