// Text only ever enters the page as text nodes, so nothing that a plant sends is parsed as markup.

const SVG = 'http://www.w3.org/2000/svg';

const nodes = children => children.flat(Infinity).filter(child => child != null && child !== false && child !== '');

/** An element, as in h('a.button', { href }, 'Text'). The properties may be left out, and one such as onclick is a handler. */
export function h(selector, ...children) {
  const [tag, ...classes] = selector.split('.');
  const element = ['svg', 'path'].includes(tag) ? document.createElementNS(SVG, tag) : document.createElement(tag);
  const properties = children[0]?.constructor === Object ? children.shift() : {};
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(properties)) {
    if (name === 'style') Object.assign(element.style, value);
    else if (typeof value === 'function') element[name] = value;
    else if (value != null && value !== false) element.setAttribute(name, value);
  }
  element.append(...nodes(children));
  return element;
}

/** Makes the parent hold these children, changing only what differs, so that a refresh keeps focus, selection and scrolling. */
export function patch(parent, ...children) {
  const wanted = nodes(children).map(child => child instanceof Node ? child : new Text(child));
  wanted.forEach((fresh, index) => {
    const old = parent.childNodes[index];
    if (!old) parent.append(fresh);
    else if (old.nodeName !== fresh.nodeName || old.id !== fresh.id) old.replaceWith(fresh);
    else if (old.adopt) old.adopt(fresh);
    else if (old instanceof Element) update(old, fresh);
    else if (old.data !== fresh.data) old.data = fresh.data;
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
}

function update(old, fresh) {
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    if (value === old.getAttribute(name)) continue;
    if (value === null) old.removeAttribute(name);
    else if (name === 'style') old.style.cssText = fresh.style.cssText;
    else old.setAttribute(name, value);
  }
  old.onclick = fresh.onclick;
  patch(old, [...fresh.childNodes]);
}
