using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Http.Access;

/// <summary>The people under <c>Http:Users</c>, as they are configured at this moment.</summary>
internal sealed class Users(LiveConfiguration configuration)
{
    /// <summary>Null if the name or the password is wrong. Either takes the time of one hash, so the time does not tell which.</summary>
    public ClaimsPrincipal? SignIn(string name, string password)
    {
        if (Find(name) is not ({ } known, var user))
        {
            _ = Passwords.Hash(password);
            return null;
        }

        return Passwords.Matches(user.PasswordHash, password) ? Principal(known, user) : null;
    }

    /// <summary>The user of a session with today's rights, or null if the user has gone or has another password.</summary>
    public ClaimsPrincipal? Renew(ClaimsPrincipal session) =>
        Find(session.Name()) is ({ } name, var user) && Stamp(user) == session.Stamp() ? Principal(name, user) : null;

    private static ClaimsPrincipal Principal(string name, UserOptions user) => Caller.Create(Schemes.Session, name, !user.ReadOnly, Stamp(user));

    private static string Stamp(UserOptions user) => Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(user.PasswordHash)));

    private KeyValuePair<string, UserOptions> Find(string? name) =>
        configuration.Current.Http.Users.FirstOrDefault(user => user.Key.Equals(name, StringComparison.OrdinalIgnoreCase));
}
