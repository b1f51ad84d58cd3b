using System.Diagnostics.CodeAnalysis;
using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Keys;

/// <summary>A key to create.</summary>
/// <example>{"role": "pipeline", "name": "Sample operator", "regions": ["default"]}</example>
internal sealed record KeyBody
{
    private const int MaxRegions = 1_000;

    /// <summary>Which routes it may call.</summary>
    public required Role Role { get; init; }

    /// <summary>What the key is for; its role unless given.</summary>
    public string? Name { get; init; }

    /// <summary>The only regions that it reaches. Null is the whole service.</summary>
    public string[]? Regions { get; init; }

    /// <summary>When it stops working, by the real time. With no offset it is read in UTC. Null is never.</summary>
    public WrittenInstant? ExpiresAt { get; init; }

    private DateTimeOffset? Expiry => ExpiresAt?.In(TimeZoneInfo.Utc);

    /// <exception cref="OutOfScopeException">The key would outlive the caller's own.</exception>
    public async Task<FieldErrors> ValidateAsync(MatchingDb db)
    {
        if (db.Caller.ExpiresAt is { } latest && !(Expiry <= latest))
        {
            throw new OutOfScopeException(
                $"This {db.Caller.Kind.ToText()} expires at {latest.UtcDateTime:O}, so a key that it makes needs an expiresAt no later."
            );
        }

        var errors = new FieldErrors()
            .Id("name", Name ?? Role.ToText())
            .Require(Name != FirstAdminKey.ConfiguredName, "name", "is kept for the key of that setting")
            .Require(!(Expiry <= DateTimeOffset.UtcNow), "expiresAt", "must be in the future")
            .Require(
                Regions is null or { Length: > 0 and <= MaxRegions },
                "regions",
                $"must name 1 to {MaxRegions} regions, or be left out for the whole service"
            );
        var known = await db.Regions.Select(region => region.Id).ToListAsync();
        foreach (var unknown in (Regions ?? []).Except(known))
        {
            errors.Add(
                "regions",
                unknown is null ? "must not hold null items" : $"must name regions, and there is no '{unknown}'"
            );
        }

        return errors;
    }

    public ApiKey ToKey(string secret) =>
        ApiKey.For(
            secret,
            Name ?? Role.ToText(),
            Role,
            Regions?.Distinct().Order(StringComparer.Ordinal).ToArray(),
            Expiry
        );
}

/// <summary>A key that was just made.</summary>
internal sealed record NewKey : KeyView
{
    [SetsRequiredMembers]
    public NewKey(KeyView view, string key)
        : base(view) => Key = key;

    /// <summary>The secret. Only its hash is stored, so it is shown this once.</summary>
    public string Key { get; }
}

/// <summary>Who the caller is, and what they may do.</summary>
/// <param name="Id">The key's id, or <c>jwt:</c> and a token's subject.</param>
/// <param name="Name">Null for a token.</param>
/// <param name="Role">The last of <c>roles</c>.</param>
/// <param name="Roles">A key has one. A token may have several, in the order viewer, pipeline, admin.</param>
/// <param name="Regions">The only regions within reach. Null is the whole service.</param>
/// <param name="ExpiresAt">Null for a key that never expires.</param>
internal sealed record OwnKey(
    string Id,
    string? Name,
    Role Role,
    IReadOnlyList<Role> Roles,
    IReadOnlyList<string>? Regions,
    DateTimeOffset? ExpiresAt
);
