using System.Net.Security;
using System.Security.Cryptography.X509Certificates;

namespace DigitalTwin.Connectors.Mqtt;

/// <summary>The certificates of one connection: which the broker must have, which the worker shows, and what was wrong.</summary>
internal sealed class BrokerTrust(MqttOptions options)
{
    /// <summary>Why the broker's certificate was refused. The TLS error alone does not say.</summary>
    public string? Objection { get; private set; }

    public SslClientAuthenticationOptions TlsOptions()
    {
        var authorities = new X509Certificate2Collection();
        if (options.CaFile is { } file)
        {
            authorities.ImportFromPemFile(file);
            if (authorities.Count == 0)
            {
                throw new IOException($"Mqtt:CaFile {file} holds no PEM certificate.");
            }
        }

        return new SslClientAuthenticationOptions
        {
            TargetHost = options.HostOrLoopback,
            CertificateRevocationCheckMode = X509RevocationMode.NoCheck,
            RemoteCertificateValidationCallback = (_, shown, chain, errors) => Accepts(new Offer(shown, chain, errors), authorities),
            ClientCertificateContext = options.CertificateFile is { } own ? Load(own) : null,
        };
    }

    private SslStreamCertificateContext Load(string file)
    {
        var (own, chain) = CertificateFiles.Load("Mqtt", file, options.KeyFile, options.KeyPassword);
        return SslStreamCertificateContext.Create(own, chain, offline: true);
    }

    private bool Accepts(Offer offer, X509Certificate2Collection authorities)
    {
        Objection = !options.VerifyCertificate ? null
            : offer.Certificate is not X509Certificate2 certificate ? "it showed no certificate."
            : ChainFault(offer, certificate, authorities) is { } fault
                ? $"its certificate, issued by '{certificate.Issuer}', is not trusted ({fault}). Name your plant's authority in Mqtt:CaFile."
            : offer.Errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch)
                ? $"its certificate is for '{certificate.GetNameInfo(X509NameType.DnsName, forIssuer: false)}', and Mqtt:Host is '{options.Host}'."
            : null;
        return Objection is null;
    }

    private static string? ChainFault(Offer offer, X509Certificate2 certificate, X509Certificate2Collection authorities)
    {
        static string Faults(X509Chain? chain) => string.Join(", ", chain?.ChainStatus.Select(status => status.StatusInformation.Trim()) ?? []);

        if (authorities.Count == 0)
        {
            return offer.Errors.HasFlag(SslPolicyErrors.RemoteCertificateChainErrors) ? Faults(offer.Chain) : null;
        }

        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.ApplicationPolicy.Add(new System.Security.Cryptography.Oid("1.3.6.1.5.5.7.3.1", "Server authentication"));
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(offer.Chain?.ChainPolicy.ExtraStore ?? []);
        return chain.Build(certificate) ? null : Faults(chain);
    }

    /// <summary>What the broker showed, and what the system found wrong with it.</summary>
    private sealed record Offer(X509Certificate? Certificate, X509Chain? Chain, SslPolicyErrors Errors);
}
