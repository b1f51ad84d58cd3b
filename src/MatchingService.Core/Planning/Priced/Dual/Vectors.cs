using System.Runtime.CompilerServices;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>Arithmetic on arrays with one number a recipient.</summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var sum = 0.0;
        for (var place = 0; place < left.Length; place++)
        {
            sum += left[place] * right[place];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(double[] target, double factor, double[] source)
    {
        for (var place = 0; place < target.Length; place++)
        {
            target[place] += factor * source[place];
        }
    }

    public static double[] Of(int length, Func<int, double> element)
    {
        var vector = new double[length];
        for (var place = 0; place < length; place++)
        {
            vector[place] = element(place);
        }

        return vector;
    }
}
