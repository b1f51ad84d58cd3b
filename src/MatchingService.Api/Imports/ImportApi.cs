namespace MatchingService.Api.Imports;

internal static class ImportApi
{
    public static void MapImports(this IEndpointRouteBuilder routes)
    {
    }
}
