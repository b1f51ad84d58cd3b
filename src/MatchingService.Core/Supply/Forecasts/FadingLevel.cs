namespace MatchingService.Core.Supply.Forecasts;

/// <summary>
/// One group's units on an ordinary day, as seen at the end of each past day. It is the mean of the last months, moved
/// toward those of the last weeks and days as far as they differ by more than noise. The last days' part fades.
/// </summary>
internal sealed class FadingLevel
{
    /// <summary>Fewer days say too little of a level.</summary>
    public const int LeastDays = 7;

    private const double SlowDays = 150;
    private const double MiddleDays = 42;
    private const double FastDays = 7;
    private const double Doubt = 3;
    private const double Fade = 0.95;

    private readonly double[] lasting;
    private readonly double[] passing;

    /// <param name="units">NaN for a missing day.</param>
    /// <param name="factors">See <see cref="CalendarFit.Factors"/>.</param>
    public FadingLevel(double[] units, double[] factors)
    {
        lasting = new double[units.Length];
        passing = new double[units.Length];
        Mean slow = new(SlowDays),
            middle = new(MiddleDays),
            fast = new(FastDays),
            noise = new(SlowDays);
        var known = 0;
        for (var day = 0; day < units.Length; day++)
        {
            Array.ForEach([slow, middle, fast, noise], mean => mean.Age());
            if (!double.IsNaN(units[day]))
            {
                var most = Outliers.Ceiling(Math.Max(fast.Value, slow.Value) * Math.Max(1, factors[day]));
                var counted = known++ < LeastDays ? units[day] : Math.Min(units[day], most);
                Array.ForEach([slow, middle, fast], mean => mean.Add(counted, factors[day]));
                noise.Add(Math.Pow(counted - (fast.Value * factors[day]), 2), factors[day]);
            }

            lasting[day] = slow.Value + Step(slow.Value, middle);
            passing[day] = Step(lasting[day], fast);
        }

        DailyVariance = noise.Value;

        double Step(double from, Mean to)
        {
            var gap = to.Value - from;
            return gap == 0 ? 0 : gap * gap * gap / ((gap * gap) + (Doubt * noise.Value / (2 * to.Days)));
        }
    }

    /// <summary>Of an ordinary day about its level, lately.</summary>
    public double DailyVariance { get; }

    public double At(int origin, int daysAhead) => lasting[origin] + (passing[origin] * Math.Pow(Fade, daysAhead));

    private sealed class Mean(double halfLifeDays)
    {
        private readonly double kept = double.Exp2(-1 / halfLifeDays);

        /// <summary>How many ordinary days it rests on.</summary>
        public double Days { get; private set; }
        public double Value { get; private set; }

        public void Age() => Days *= kept;

        public void Add(double units, double factor)
        {
            Value = ((Value * Days) + units) / (Days + factor);
            Days += factor;
        }
    }
}
