using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace MatchingService.Testing;

internal static class Wait
{
    /// <summary>Polls until the condition holds. The limit only ends a test that would otherwise hang.</summary>
    public static async Task Until(
        Func<Task<bool>> condition,
        int limitSeconds = 180,
        [CallerArgumentExpression(nameof(condition))] string what = ""
    )
    {
        for (
            var waited = Stopwatch.StartNew();
            !await condition();
            await Task.Delay((int)Math.Clamp(waited.ElapsedMilliseconds / 10, 20, 500))
        )
        {
            if (waited.Elapsed.TotalSeconds > limitSeconds)
            {
                throw new TimeoutException($"Still false after {limitSeconds} s: {what}");
            }
        }
    }
}
