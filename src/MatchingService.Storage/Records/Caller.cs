using System.Diagnostics.CodeAnalysis;
using MatchingService.Core;

namespace MatchingService.Storage.Records;

/// <summary>On whose behalf a context reads and writes.</summary>
/// <param name="KeyId">The key's id, or <c>jwt:</c> and a token's subject. Null outside a request.</param>
/// <param name="Regions">The only regions within reach. Null for the whole service.</param>
/// <param name="ExpiresAt">When the caller's key or token stops working.</param>
internal sealed record Caller(
    CallerKind Kind,
    string? KeyId = null,
    string[]? Regions = null,
    DateTimeOffset? ExpiresAt = null
)
{
    public static Caller Service { get; } = new(CallerKind.Service);

    public static Caller Command { get; } = new(CallerKind.Command);

    [MemberNotNullWhen(true, nameof(Regions))]
    public bool IsScoped => Regions is not null;

    /// <summary>The start of every refusal that the regions cause.</summary>
    public string ScopeText =>
        $"This {Kind.ToText()} is limited to "
        + string.Join(", ", (Regions ?? []).Select(id => $"'{id}'").DefaultIfEmpty("no region"));

    /// <param name="regionId">Null for what belongs to no region.</param>
    public bool Reaches(string? regionId) => Regions is null || Regions.Contains(regionId);

    /// <summary>The refusal is the same whether or not the region exists.</summary>
    /// <exception cref="OutOfScopeException">The region is out of reach.</exception>
    public void RequireRegion(string regionId)
    {
        if (!Reaches(regionId))
        {
            var advice = regionId == Region.DefaultId ? " That is the region where none is named, so name one." : "";
            throw new OutOfScopeException($"{ScopeText}, and cannot reach the region '{regionId}'.{advice}");
        }
    }
}

/// <summary>Who acted: an API key, a provider's token, the command line, or the service by itself.</summary>
internal enum CallerKind
{
    Key,
    Token,
    Command,
    Service,
}

/// <summary>A key asked for more than its limits allow. The message tells nothing of what lies beyond them.</summary>
internal sealed class OutOfScopeException(string message) : Exception(message);
