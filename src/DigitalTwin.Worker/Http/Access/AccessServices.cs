using DigitalTwin.Core;
using DigitalTwin.Worker.Configuration;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.BearerToken;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.DataProtection;

namespace DigitalTwin.Worker.Http.Access;

/// <summary>Sets up ASP.NET Core's authentication, authorization, antiforgery and rate limiting for the worker's users and tokens.</summary>
internal static class AccessServices
{
    /// <summary>A long shift. A page that stays open renews its session.</summary>
    private static readonly TimeSpan SessionLife = TimeSpan.FromHours(12);

    public static IServiceCollection AddAccess(this IServiceCollection services, PlantConfiguration plant)
    {
        // Browsers keep cookies by host and not by port, so two workers on one computer need names of their own.
        var cookie = $"digitaltwin-{StableHash.Of($"{plant.Http.Url} {plant.Storage.Directory}"):x}";
        string Choose(HttpContext context) => Tokens.IsOffered(context.Request) ? Schemes.Token
            : plant.Http.WelcomesVisitors && !context.Request.Cookies.ContainsKey(cookie) ? Schemes.Visitor
            : Schemes.Session;

        services.AddAuthentication(Schemes.Any)
            .AddPolicyScheme(Schemes.Any, null, any =>
            {
                // The cookie scheme would refuse by a redirect, where the page and programs want a status.
                (any.ForwardDefaultSelector, any.ForwardChallenge, any.ForwardForbid) = (Choose, Schemes.Token, Schemes.Token);
            })
            .AddCookie(Schemes.Session, session =>
            {
                (session.Cookie.Name, session.Cookie.SameSite, session.ExpireTimeSpan) = (cookie, SameSiteMode.Strict, SessionLife);
                session.Events.OnValidatePrincipal = RenewAsync;
            })
            .AddBearerToken(Schemes.Token, token => token.Events.OnMessageReceived = IdentifyAsync)
            .AddScheme<AuthenticationSchemeOptions, VisitorHandler>(Schemes.Visitor, null);
        services.AddAuthorization().AddOptions<AuthorizationOptions>().Configure<LiveConfiguration>(Rights.Configure);
        services.AddAntiforgery(forgery =>
        {
            (forgery.HeaderName, forgery.Cookie.Name) = (ForgeryCheck.Header, $"{cookie}-csrf");
            forgery.Cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
        });
        return services.AddRateLimiter(Limits.Configure)
            .AddKeys(plant.Storage.Directory)
            .AddSingleton<Users>().AddSingleton<Tokens>().AddSingleton<PasswordGate>();
    }

    public static IApplicationBuilder UseAccess(this IApplicationBuilder application) =>
        application.UseAuthentication().UseAuthorization().Use(ForgeryCheck.InvokeAsync).UseRateLimiter();

    /// <summary>The keys that protect the cookies lie beside the store, so sessions outlast a restart.</summary>
    private static IServiceCollection AddKeys(this IServiceCollection services, string store)
    {
        services.AddDataProtection().SetApplicationName("DigitalTwin").PersistKeysToFileSystem(new DirectoryInfo(Path.Combine(store, "keys")));

        // The framework would write a key at every first start, even where nobody can sign in, and before the store is known to be this worker's.
        var eager = typeof(DataProtectionOptions).Assembly;
        services.Remove(services.Single(service => service.ServiceType == typeof(IHostedService) && service.ImplementationType?.Assembly == eager));
        return services;
    }

    private static async Task RenewAsync(CookieValidatePrincipalContext session)
    {
        if (session.HttpContext.RequestServices.GetRequiredService<Users>().Renew(session.Principal!) is { } user)
        {
            session.ReplacePrincipal(user);
            return;
        }

        session.RejectPrincipal();
        await session.HttpContext.SignOutAsync(Schemes.Session);
    }

    private static Task IdentifyAsync(MessageReceivedContext bearer)
    {
        bearer.Principal = bearer.HttpContext.RequestServices.GetRequiredService<Tokens>().Identify(bearer.Request);
        if (bearer.Principal is null)
        {
            bearer.Fail("The token is not one of Http:Tokens.");
        }
        else
        {
            bearer.Success();
        }

        return Task.CompletedTask;
    }
}
