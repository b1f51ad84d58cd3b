namespace MatchingService.Scoring.Trees;

/// <summary>
/// A split whose true side has the slots from First up to Middle, and whose false side has those from there up to End.
/// </summary>
internal readonly record struct PlacedSplit(Split Split, int First, int Middle, int End);

/// <summary>
/// Gives each leaf a slot in a mask of 32-bit words, counted from a word's highest bit. A slot with no leaf is worth 0
/// and is never cleared. A tree of up to 32 leaves has one word. A larger one has 31 leaves in each of several words,
/// so that the first slot left in every word is either the leaf reached or worth 0.
/// </summary>
internal sealed class LeafLayout
{
    public const int Slots = 32;

    /// <summary>Masks are padded to a multiple of this many words.</summary>
    public const int WordsPerGroup = 64;

    private readonly AlignedTable<float> values;
    private readonly uint[] spareSlots;
    private readonly List<PlacedSplit> splits = [];

    public LeafLayout(IReadOnlyList<TreeNode> trees)
    {
        Words = (trees.Sum(WordsOf) + WordsPerGroup - 1) / WordsPerGroup * WordsPerGroup;
        values = new(1, Words * Slots);
        spareSlots = [.. Enumerable.Repeat(uint.MaxValue, Words)];
        foreach (var tree in trees)
        {
            var firstSlot = UsedWords * Slots;
            var leavesPerWord = LeavesPerWord(tree);
            Place(tree, firstLeaf: 0, leaf => firstSlot + (leaf / leavesPerWord * Slots) + (leaf % leavesPerWord));
            UsedWords += WordsOf(tree);
        }
    }

    public int Words { get; }

    /// <summary>The words before the padding.</summary>
    public int UsedWords { get; }

    /// <summary>The leaf value of each slot.</summary>
    public ReadOnlySpan<float> Values => values[0];

    public IReadOnlyList<PlacedSplit> Splits => splits;

    public static int WordsOf(TreeNode tree) => (tree.LeafCount + LeavesPerWord(tree) - 1) / LeavesPerWord(tree);

    /// <summary>Writes the mask that is left when each split clears the side that this value does not take.</summary>
    public void WriteReachable(ReadOnlySpan<PlacedSplit> deciding, float value, Span<uint> mask)
    {
        mask.Fill(uint.MaxValue);
        foreach (var placed in deciding)
        {
            var (first, end) = placed.Split.Holds(value) ? (placed.Middle, placed.End) : (placed.First, placed.Middle);
            for (var word = first / Slots; word * Slots < end; word++)
            {
                var from = Math.Max(first - (word * Slots), 0);
                var to = Math.Min(end - (word * Slots), Slots);
                var unreachable = (uint)((1UL << (Slots - from)) - (1UL << (Slots - to)));
                mask[word] &= ~unreachable | spareSlots[word];
            }
        }
    }

    private static int LeavesPerWord(TreeNode tree) => tree.LeafCount <= Slots ? Slots : Slots - 1;

    private void Place(TreeNode node, int firstLeaf, Func<int, int> slotOf)
    {
        var slot = slotOf(firstLeaf);
        if (node is Split split)
        {
            var middleLeaf = firstLeaf + split.IfTrue.LeafCount;
            splits.Add(new(split, slot, slotOf(middleLeaf), slotOf(firstLeaf + split.LeafCount)));
            Place(split.IfTrue, firstLeaf, slotOf);
            Place(split.IfFalse, middleLeaf, slotOf);
        }
        else
        {
            values[0][slot] = ((Leaf)node).Value;
            spareSlots[slot / Slots] &= ~(0x8000_0000 >> (slot % Slots));
        }
    }
}
