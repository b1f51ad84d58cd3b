namespace MatchingService.Core.Tests;

public class IdOrderTests
{
    [Fact]
    public void It_is_ordinal_order_whatever_the_ids_share_or_hold()
    {
        string[] parts = ["", "0", "1", "a", "Z", "\0", "þ", "ÿ", "Ā", "दा", "🩸", "\uFFFF", "donor-2026-"];
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            string Text(int most) => string.Concat(random.GetItems(parts, random.Next(most)));
            var prefix = Text(3);
            string[] ids = [.. Enumerable.Range(0, random.Next(80)).Select(_ => prefix + Text(6))];
            var expected = ids.Order(StringComparer.Ordinal).ToList();

            IdOrder.Sort(ids.AsSpan(), id => id);

            Assert.Equal(expected, ids, StringComparer.Ordinal);
        }
    }
}
