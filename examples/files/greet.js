const names = ["Ada", "Grace", "Edsger"];

function greet(name) {
  return `Hello, ${name}`;
}

console.log(greet(names[0]));
