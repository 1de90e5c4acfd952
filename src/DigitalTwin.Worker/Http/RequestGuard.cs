using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Http.Access;
using DigitalTwin.Worker.Pipeline;
using DigitalTwin.Worker.Pipeline.Twins;

namespace DigitalTwin.Worker.Http;

/// <summary>What holds for every request: the protective headers, no change where nobody has the right, and every refusal with its reason.</summary>
internal sealed class RequestGuard(LiveConfiguration configuration, Summaries summaries, ILogger<RequestGuard> log)
{
    /// <summary>The page can load only its own files, so text from the plant could not run as a script even if it were taken for markup.</summary>
    private const string ContentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = ContentPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = configuration.Current.Http.LoginToRead ? "private, no-cache" : "no-cache";
        headers["Referrer-Policy"] = "no-referrer";
        if (await RefusalAsync(context, next) is var (statusCode, reason))
        {
            headers.RetryAfter = statusCode == StatusCodes.Status429TooManyRequests ? $"{Limits.SignInWindow.TotalSeconds}" : null;
            await Answers.Error(statusCode, reason).ExecuteAsync(context);
        }
    }

    /// <summary>The framework's middleware refuses with a status alone.</summary>
    private static string? ReasonFor(HttpContext context) => context.Response.StatusCode switch
    {
        StatusCodes.Status401Unauthorized => Tokens.IsOffered(context.Request)
            ? "The token is not one of Http:Tokens. In an address, only a read-only one counts."
            : "Sign in, or send a bearer token.",
        StatusCodes.Status403Forbidden => $"{context.User.Name()} may only read.",
        StatusCodes.Status405MethodNotAllowed => $"This address takes only {context.Response.Headers.Allow}.",
        StatusCodes.Status429TooManyRequests => Limits.TooMany,
        _ => null,
    };

    /// <summary>Null if the request has been answered.</summary>
    private async Task<(int StatusCode, string Reason)?> RefusalAsync(HttpContext context, RequestDelegate next)
    {
        if (!Endpoints.IsRead(context.Request) && configuration.Current.Http.IsReadOnly)
        {
            if (context.GetEndpoint() is RouteEndpoint)
            {
                return (StatusCodes.Status403Forbidden, "The worker's HTTP side is read-only, since it has no Http:Users and no Http:Tokens.");
            }

            context.Response.Headers.Allow = string.Join(", ", Endpoints.Reads);
            return (StatusCodes.Status405MethodNotAllowed, "The worker's HTTP side is read-only.");
        }

        if (summaries.Version == 0 && context.Request.Path.StartsWithSegments("/api"))
        {
            return (StatusCodes.Status503ServiceUnavailable, "The worker is still loading its machines.");
        }

        try
        {
            await next(context);
            return !context.Response.HasStarted && ReasonFor(context) is { } reason ? (context.Response.StatusCode, reason) : null;
        }
        catch (Exception failure) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            return Explain(failure);
        }
    }

    private (int StatusCode, string Reason) Explain(Exception failure)
    {
        switch (failure)
        {
            case BadHttpRequestException bad:
                return (bad.StatusCode, bad.Message);
            case InputException:
                return (StatusCodes.Status400BadRequest, failure.Message);
            case StoreException:
                return (StatusCodes.Status503ServiceUnavailable, failure.Message);
            default:
                log.Problem($"A request to the board failed: {failure}");
                return (StatusCodes.Status500InternalServerError, "The worker could not answer. Its log says why.");
        }
    }
}
