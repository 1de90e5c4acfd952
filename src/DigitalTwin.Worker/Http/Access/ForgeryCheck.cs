using Microsoft.AspNetCore.Antiforgery;

namespace DigitalTwin.Worker.Http.Access;

/// <summary>Refuses a change that another site's page made a browser send: only the board's own page can know the antiforgery token.</summary>
internal static class ForgeryCheck
{
    public const string Header = "X-CSRF-Token";

    public static async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        // Without the header, the framework would read the body to look for the token in a form.
        if (NeedsToken(context)
            && !(context.Request.Headers.ContainsKey(Header) && await context.RequestServices.GetRequiredService<IAntiforgery>().IsRequestValidAsync(context)))
        {
            throw new BadHttpRequestException(
                "The request did not come from the board's own page, or that page is too old. Load it again. A program sends a bearer token.",
                StatusCodes.Status403Forbidden);
        }

        await next(context);
    }

    private static bool NeedsToken(HttpContext context) =>
        context.GetEndpoint() is RouteEndpoint && !Endpoints.IsRead(context.Request) && !context.User.CameBy(Schemes.Token) && !IsVisitorsScript(context);

    /// <summary>A browser names its origin in every POST, and a form cannot send JSON.</summary>
    private static bool IsVisitorsScript(HttpContext context) =>
        context.User.CameBy(Schemes.Visitor) && context.Request.Headers.Origin.Count == 0 && context.Request.HasJsonContentType();
}
