namespace MatchingService.Api.Frontier;

internal static class FrontierApi
{
    public static void MapFrontier(this IEndpointRouteBuilder routes)
    {
    }
}
