using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;

namespace MatchingService.Core.Supply.Need;

/// <summary>
/// What a donor can be asked for: the stock of a product, or one drive. Each recipient serves one purpose, and a donor
/// who is asked is offered only the recipients of theirs. The products come first, by their own numbers.
/// </summary>
internal sealed class Purposes
{
    public static readonly int Products = Enum.GetValues<Product>().Length;

    private readonly int[] ofRecipient;
    private readonly List<(Product Product, double Weight)> drives = [];
    private readonly Dictionary<int, bool[]> recipients = [];

    /// <param name="today">A drive is an event that has slots on each of its open dates here.</param>
    public Purposes(SlotCalendar today, IReadOnlyList<bool> isEvent)
    {
        ofRecipient = new int[today.Recipients];
        for (var recipient = 0; recipient < ofRecipient.Length; recipient++)
        {
            var product = today.Products?[recipient] ?? Product.Whole;
            var room = Enumerable
                .Range(0, today.VisitDays)
                .Where(date => today.Chance[today.At(date, recipient)] == 1)
                .Sum(date => today.WeightToFill(date, recipient));
            var isDrive = isEvent[recipient] && double.IsFinite(room);
            ofRecipient[recipient] = isDrive ? Count : (int)product;
            if (isDrive)
            {
                drives.Add((product, room));
            }
        }
    }

    public int Count => Products + drives.Count;

    public int Recipients => ofRecipient.Length;

    public static bool IsDrive(int purpose) => purpose >= Products;

    public int Of(int recipient) => ofRecipient[recipient];

    public Product ProductOf(int purpose) => IsDrive(purpose) ? drives[purpose - Products].Product : (Product)purpose;

    /// <summary>The weight that a drive can take today; 0 for a product.</summary>
    public double WeightToFill(int purpose) => IsDrive(purpose) ? drives[purpose - Products].Weight : 0;

    /// <summary>Whether each recipient serves the purpose. One thread at a time may call it.</summary>
    public bool[] RecipientsOf(int purpose) =>
        recipients.TryGetValue(purpose, out var known)
            ? known
            : recipients[purpose] = Array.ConvertAll(ofRecipient, own => own == purpose);
}
