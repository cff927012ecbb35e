#include "server/machines/gateway/server_link.h"

#include <fcntl.h>
#include <openssl/err.h>
#include <openssl/ssl.h>

// Boost 1.74's Asio uses std::exchange without including it.
#include <utility>
// The gateway's only file that includes Beast, which is slow to compile. One blocking stream serves with and
// without TLS, so that it is compiled once.
#include <boost/asio/io_context.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/websocket/stream.hpp>

#include "common/formats/text_input.h"

namespace pathloom::machines {
namespace {

namespace beast = boost::beast;

constexpr int kServerTimeoutS = 15;
constexpr std::size_t kMostServerMessageBytes = 256 << 20;

class BlockingStream {
 public:
  using executor_type =
      boost::asio::io_context::executor_type;  // NOLINT(readability-identifier-naming): Asio's

  BlockingStream(const ServerAddress& address, const std::string& authorities_file)
      : wire_(Wire::connect(address.place.host, address.place.port, "the server", kServerTimeoutS)),
        chain_(BIO_new_socket(wire_.descriptor(), BIO_NOCLOSE), BIO_free_all) {
    fcntl(wire_.descriptor(), F_SETFL, 0);
    const timeval limit{kServerTimeoutS, 0};
    for (const int option : {SO_RCVTIMEO, SO_SNDTIMEO})
      setsockopt(wire_.descriptor(), SOL_SOCKET, option, &limit, sizeof limit);
    if (address.secure) start_tls(address.place.host, authorities_file);
  }

  // Of the answer to the handshake, which Beast 1.74 keeps to itself when it is a refusal.
  int http_status() const {
    return first_bytes_.size() < kStatusLineBytes ? 0 : std::atoi(&first_bytes_[kStatusLineBytes - 3]);
  }

  executor_type get_executor() { return unused_.get_executor(); }

  template <typename Buffers>
  std::size_t read_some(const Buffers& buffers, beast::error_code& error) {
    const std::size_t size = transfer(buffers, BIO_read_ex, error);
    std::string more(std::min(size, kStatusLineBytes - first_bytes_.size()), ' ');
    boost::asio::buffer_copy(boost::asio::buffer(more), buffers);
    first_bytes_ += more;
    return size;
  }
  template <typename Buffers>
  std::size_t write_some(const Buffers& buffers, beast::error_code& error) {
    return transfer(buffers, BIO_write_ex, error);
  }
  // Beast requires these to exist, and calls only those above.
  template <typename Buffers>
  std::size_t read_some(const Buffers&);
  template <typename Buffers>
  std::size_t write_some(const Buffers&);

  friend void teardown(beast::role_type, BlockingStream&, beast::error_code& error) { error = {}; }
  friend void beast_close_socket(BlockingStream&) {}

 private:
  template <typename Buffers, typename Call>
  std::size_t transfer(const Buffers& buffers, Call call, beast::error_code& error) {
    error = {};
    for (const auto buffer : beast::buffers_range_ref(buffers)) {
      if (buffer.size() == 0) continue;
      std::size_t size = 0;
      if (call(chain_.get(), buffer.data(), buffer.size(), &size) != 1) {
        error = BIO_should_retry(chain_.get()) ? boost::asio::error::timed_out
                                               : boost::asio::error::connection_reset;
      }
      return size;
    }
    return 0;
  }

  void start_tls(const std::string& host, const std::string& authorities_file) {
    const std::unique_ptr<SSL_CTX, void (*)(SSL_CTX*)> context(SSL_CTX_new(TLS_client_method()),
                                                               SSL_CTX_free);
    SSL_CTX_set_min_proto_version(context.get(), TLS1_2_VERSION);
    SSL_CTX_set_verify(context.get(), SSL_VERIFY_PEER, nullptr);
    if ((authorities_file.empty() ? SSL_CTX_set_default_verify_paths(context.get())
                                  : SSL_CTX_load_verify_file(context.get(), authorities_file.c_str())) != 1) {
      throw Fault("cannot read the certificates in " + authorities_file);
    }
    chain_.reset(BIO_push(BIO_new_ssl(context.get(), 1), chain_.release()));
    SSL* tls = nullptr;
    BIO_get_ssl(chain_.get(), &tls);
    SSL_set_tlsext_host_name(tls, host.c_str());
    if (SSL_set1_host(tls, host.c_str()) == 1 && BIO_do_handshake(chain_.get()) == 1) return;
    const long verdict = SSL_get_verify_result(tls);
    ERR_clear_error();
    throw Fault(verdict == X509_V_OK ? std::string("the server does not speak TLS 1.2 or later")
                                     : std::string("the server's certificate is refused: ") +
                                           X509_verify_cert_error_string(verdict));
  }

  static constexpr std::size_t kStatusLineBytes = std::string_view("HTTP/1.1 401").size();
  std::string first_bytes_;
  boost::asio::io_context unused_;
  Wire wire_;
  std::unique_ptr<BIO, void (*)(BIO*)> chain_;
};

std::string refusal_text(int status) {
  if (status == 401) return "the server refuses the token: it is wrong or revoked";
  if (status == 403)
    return "the server refuses: the token's role must be gateway, and the URL one that it answers to";
  if (status == 409) return "another gateway is connected with this token";
  return "the server answers HTTP " + std::to_string(status);
}

}  // namespace

ServerAddress::ServerAddress(const std::string& url) : secure(url.starts_with("https://")) {
  const auto is_plain = [](char c) { return c > ' ' && c <= '~' && c != '?' && c != '#'; };
  if ((!secure && !url.starts_with("http://")) || !std::all_of(url.begin(), url.end(), is_plain)) {
    throw InputError("--server must be like https://lab.example/pathloom/, with no token in it");
  }
  const std::size_t start = url.find("//") + 2, end = std::min(url.find('/', start), url.size());
  authority = url.substr(start, end - start);
  base_path = url.substr(end);
  while (base_path.ends_with('/')) base_path.pop_back();
  place = parse_host_port(authority, secure ? 443 : 80, "--server");
}

struct ServerLink::Socket : beast::websocket::stream<BlockingStream, false> {
  using stream::stream;
};

ServerLink::ServerLink(const ServerAddress& address, const std::string& token,
                       const std::string& authorities_file)
    : socket_(std::make_unique<Socket>(address, authorities_file)) {
  socket_->read_message_max(kMostServerMessageBytes);
  socket_->set_option(
      beast::websocket::stream_base::decorator([token](beast::websocket::request_type& request) {
        request.set(beast::http::field::authorization, "Bearer " + token);
      }));
  beast::error_code error;
  socket_->handshake(address.authority, address.base_path + "/api/gateway", error);
  if (const int status = socket_->next_layer().http_status(); status >= 200)
    throw Fault(refusal_text(status));
  if (error) throw Fault("the server opened no WebSocket: " + error.message());
}

ServerLink::~ServerLink() = default;

std::string ServerLink::exchange(const std::string& message) {
  beast::error_code error;
  beast::flat_buffer reply;
  socket_->write(boost::asio::buffer(message), error);
  if (!error) socket_->read(reply, error);
  if (error == beast::websocket::error::closed) throw Fault("the server closed the link");
  if (error) throw Fault("the link to the server was lost: " + error.message());
  return {static_cast<const char*>(reply.data().data()), reply.size()};
}

}  // namespace pathloom::machines
