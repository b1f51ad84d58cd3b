using System.Runtime.InteropServices;

namespace MatchingService.Core.Day;

/// <summary>Where a donor stands in a line: by priority, the greatest first, and then by the day's draw.</summary>
/// <param name="Donor">A position among the day's donors.</param>
internal readonly record struct PlaceInLine(double Priority, double Draw, int Donor) : IComparable<PlaceInLine>
{
    public int CompareTo(PlaceInLine other) =>
        other.Priority.CompareTo(Priority) is not 0 and var byPriority ? byPriority
        : Draw.CompareTo(other.Draw) is not 0 and var byDraw ? byDraw
        : Donor.CompareTo(other.Donor);
}

/// <summary>Takes items in any order, and gives them back sorted. One thread at a time uses it.</summary>
internal interface ISorter<T>
{
    void Add(T item);

    IEnumerable<T> InOrder();
}

/// <summary>A line that is held in memory.</summary>
internal sealed class DonorLine : ISorter<PlaceInLine>
{
    private readonly List<PlaceInLine> places = [];

    public void Add(PlaceInLine item) => places.Add(item);

    public IEnumerable<PlaceInLine> InOrder()
    {
        CollectionsMarshal.AsSpan(places).Sort();
        return places;
    }
}
