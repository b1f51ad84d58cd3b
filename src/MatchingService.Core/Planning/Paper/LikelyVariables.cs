namespace MatchingService.Core.Planning.Paper;

/// <summary>
/// Guesses which variables the optimum uses: those that slots pick under prices that roughly balance the recipients.
/// A poor guess costs time, and never changes the objective.
/// </summary>
internal static class LikelyVariables
{
    private const int Rounds = 120,
        RoundsKept = 30;
    private const double FirstStep = 0.3,
        LastStep = 0.02;

    public static IEnumerable<SlotVariable> Of(EdgeProgram program, CancellationToken cancellation)
    {
        var problem = program.Problem;
        var prices = Enumerable.Repeat(1.0, problem.Graph.RecipientCount).ToArray();
        var picked = new bool[program.Variables.Length];
        for (var round = program.Constrained.Length == 0 ? Rounds - 1 : 0; round < Rounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] weights = [.. problem.HeadStart ?? new double[prices.Length]];
            foreach (var slot in program.Slots)
            {
                Fill(program, slot, prices, weights, round >= Rounds - RoundsKept ? picked : null);
            }

            Rebalance(
                program,
                prices,
                weights,
                step: FirstStep * Math.Pow(LastStep / FirstStep, (double)round / Rounds)
            );
        }

        return program.Slots.SelectMany(
            (slot, index) =>
                Enumerable
                    .Range(slot.First, slot.End - slot.First)
                    .Where(variable => picked[variable])
                    .Select(variable => new SlotVariable(index, variable))
        );
    }

    // Takes the slot's variables from the most valuable down, until it is full.
    private static void Fill(EdgeProgram program, Slot slot, double[] prices, double[] weights, bool[]? picked)
    {
        var variables = program.Variables;
        var share = (double)program.Problem.DayStep / program.Problem.K;
        var room = 1.0;
        var ceiling = double.PositiveInfinity;
        while (room > 1e-9)
        {
            var best = -1;
            var bestWorth = 0.0;
            for (var variable = slot.First; variable < slot.End; variable++)
            {
                var worth = variables[variable].Gain * prices[variables[variable].Recipient];
                if (worth > bestWorth && worth < ceiling)
                {
                    best = variable;
                    bestWorth = worth;
                }
            }

            if (best < 0)
            {
                return;
            }

            weights[variables[best].Recipient] += share * Math.Min(room, variables[best].Limit) * variables[best].Gain;
            room = room - variables[best].Limit;
            ceiling = bestWorth;
            picked?[best] = true;
        }
    }

    // At the optimum a recipient priced below 1 stands at H, one priced above 1 at γH, and a change of H would gain
    // nothing.
    private static void Rebalance(EdgeProgram program, double[] prices, double[] weights, double step)
    {
        var normalization = program.Problem.Normalization;
        double PriceAt(int recipient, double greatest)
        {
            var normalized = weights[recipient] / normalization[recipient];
            double Toward(double target) =>
                prices[recipient] * (1 + (step * (target - normalized) / (target + normalized)));
            return Math.Min(Math.Max(1, Toward(program.Gamma * greatest)), Toward(greatest));
        }

        var low = 1e-3;
        var high = 1e3;
        while (high > 1.001 * low)
        {
            var greatest = Math.Sqrt(low * high);
            var gainFromHigher = program
                .Constrained.Select(recipient => normalization[recipient] * (1 - PriceAt(recipient, greatest)))
                .Sum(dual => dual > 0 ? dual : program.Gamma * dual);
            if (gainFromHigher > 0)
            {
                low = greatest;
            }
            else
            {
                high = greatest;
            }
        }

        foreach (var recipient in program.Constrained)
        {
            prices[recipient] = PriceAt(recipient, low);
        }
    }
}

/// <summary>A variable of a program, and the slot that owns it, by their indices.</summary>
internal readonly record struct SlotVariable(int Slot, int Variable);
