using MatchingService.Core;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Authorization;

namespace MatchingService.Api.Access;

/// <summary>Who may call a route. An admin may call all of them.</summary>
internal static class Allow
{
    public static AuthorizeAttribute AnyRole { get; } = For(Role.Viewer, Role.Pipeline);

    public static AuthorizeAttribute Viewer { get; } = For(Role.Viewer);

    public static AuthorizeAttribute Pipeline { get; } = For(Role.Pipeline);

    public static AuthorizeAttribute Admin { get; } = For();

    /// <summary>The roles that pass every rule on a route; none for an open route.</summary>
    public static IReadOnlyList<Role> RolesOf(IEnumerable<object>? metadata)
    {
        var rules = metadata?.OfType<IAuthorizeData>().Select(rule => rule.Roles?.Split(',') ?? []).ToList() ?? [];
        return
        [
            .. Enum.GetValues<Role>().Where(role => rules.Count > 0 && rules.All(rule => rule.Contains(role.ToText()))),
        ];
    }

    private static AuthorizeAttribute For(params Role[] roles) =>
        new() { Roles = string.Join(',', roles.Append(Role.Admin).Select(EnumText.ToText)) };
}
