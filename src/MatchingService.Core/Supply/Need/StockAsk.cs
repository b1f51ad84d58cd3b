namespace MatchingService.Core.Supply.Need;

/// <summary>What a <see cref="NeedGate"/> has asked for one stock.</summary>
internal sealed class StockAsk(StockNeed need)
{
    private NeedLimit limit;

    public StockNeed Need => need;

    /// <summary>Those who are known to be of the group.</summary>
    public int Donors { get; private set; }

    /// <summary>What they should give, with the group's part of what donors of unknown group should.</summary>
    public double Donations { get; private set; }

    public bool WantsMore => Donations < need.Wanted;

    /// <summary>Null where it has all that it wants.</summary>
    public NeedLimit? Limit => WantsMore ? limit : null;

    /// <param name="refusal">Null for a donor who is asked.</param>
    public void Count(StockGroup? group, double donations, NeedLimit? refusal)
    {
        if (refusal is null)
        {
            Donors += group is null ? 0 : 1;
            Donations += donations * need.ShareOf(group);
        }
        else if (group is not null || limit == NeedLimit.Donors)
        {
            limit = refusal.Value;
        }
    }
}
